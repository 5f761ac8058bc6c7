// A star and four planets under gravity. The total energy should hardly drift, which shows that the steps are sound.
//
//     fourge examples/nbody.nu [YEARS]

use PI, sqrt, sin, cos from "math"
use parse_int, pad_left, pad_right from "string"

// Distances are in astronomical units, masses in Suns, and times in years.
GRAVITY := 4.0 * PI * PI
STEPS_PER_YEAR := 1000

class Body {
    name: string
    mass: float
    x: float
    y: float
    z: float
    vx: float
    vy: float
    vz: float

    fun drift(time: float) {
        self.x += self.vx * time
        self.y += self.vy * time
        self.z += self.vz * time
    }

    fun accelerate(dx: float, dy: float, dz: float, scale: float) {
        self.vx += dx * scale
        self.vy += dy * scale
        self.vz += dz * scale
    }

    fun distance_to(other: Body): float -> sqrt(squared(other.x - self.x, other.y - self.y, other.z - self.z))
}

fun squared(x: float, y: float, z: float): float -> x * x + y * y + z * z

// A planet in a circular orbit, `angle` of the way round, whose plane is tipped by `tilt`. Both are in radians.
fun planet(name: string, mass: float, radius: float, angle: float, tilt: float): Body {
    speed := sqrt(GRAVITY / radius)
    return Body{
        name: name,
        mass: mass,
        x: radius * cos(angle),
        y: radius * sin(angle),
        vx: -speed * sin(angle) * cos(tilt),
        vy: speed * cos(angle) * cos(tilt),
        vz: speed * sin(tilt),
    }
}

fun attract(a: Body, b: Body, time: float) {
    dx := b.x - a.x
    dy := b.y - a.y
    dz := b.z - a.z
    square := squared(dx, dy, dz)
    pull := GRAVITY * time / (square * sqrt(square))
    a.accelerate(dx, dy, dz, pull * b.mass)
    b.accelerate(dx, dy, dz, -pull * a.mass)
}

// The leapfrog method: the forces are taken halfway through the step.
fun advance(bodies: [Body], time: float) {
    for body in bodies => body.drift(time / 2.0)
    for body, i in bodies {
        for j in 0..i => attract(body, bodies[j], time)
    }
    for body in bodies => body.drift(time / 2.0)
}

fun energy(bodies: [Body]): float {
    total := 0.0
    for body, i in bodies {
        total += body.mass * squared(body.vx, body.vy, body.vz) / 2.0
        for other in bodies[:i] => total -= GRAVITY * body.mass * other.mass / body.distance_to(other)
    }
    return total
}

fun main(argv: [string]) {
    years := 1000
    if len(argv) > 2 => years = parse_int(argv[2])

    star := Body{name: "Sun", mass: 1.0}
    planets := [
        planet("Jupiter", 9.5e-4, 5.2, 0.0, 0.02),
        planet("Saturn", 2.9e-4, 9.6, 2.0, 0.04),
        planet("Uranus", 4.4e-5, 19.2, 4.0, 0.01),
        planet("Neptune", 5.2e-5, 30.1, 5.0, 0.03),
    ]
    // The star recoils, so that the system as a whole stays where it is.
    for body in planets => star.accelerate(body.vx, body.vy, body.vz, -body.mass / star.mass)
    bodies := [star] + planets

    print "energy at the start " + fixed(energy(bodies), 9)
    for step in 0..years * STEPS_PER_YEAR => advance(bodies, 1 / STEPS_PER_YEAR)
    print "energy at the end   " + fixed(energy(bodies), 9)
    print "distances from the " + star.name + " after " + years as string + " years:"
    for body in planets => print "  " + pad_right(body.name, 8) + pad_left(fixed(star.distance_to(body), 3), 7)
}
