// A star and its planets under gravity: float arithmetic on the fields of a few objects.

use sqrt from "math"

PLANETS := 6
STEPS := 1_600_000
TIME_STEP := 0.002

class Body {
    x: float
    y: float
    z: float
    vx: float
    vy: float
    vz: float
    mass: float
}

fun solar_system(): [Body] {
    bodies := [Body{mass: 1.0}]
    for n in 1...PLANETS {
        radius := (n * n) as float
        speed := sqrt(1.0 / radius)
        push(bodies, Body{x: radius, z: 0.01 * radius, vy: speed, vz: 0.02 * speed, mass: 0.0001 * n as float})
    }
    return bodies
}

fun advance(bodies: [Body], dt: float) {
    for a, i in bodies {
        for j in i + 1..len(bodies) {
            b := bodies[j]
            dx := b.x - a.x
            dy := b.y - a.y
            dz := b.z - a.z
            squared := dx * dx + dy * dy + dz * dz
            pull := dt / (squared * sqrt(squared))
            a.vx += dx * b.mass * pull
            a.vy += dy * b.mass * pull
            a.vz += dz * b.mass * pull
            b.vx -= dx * a.mass * pull
            b.vy -= dy * a.mass * pull
            b.vz -= dz * a.mass * pull
        }
    }
    for body in bodies {
        body.x += body.vx * dt
        body.y += body.vy * dt
        body.z += body.vz * dt
    }
}

fun energy(bodies: [Body]): float {
    total := 0.0
    for a, i in bodies {
        total += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz)
        for j in i + 1..len(bodies) {
            b := bodies[j]
            dx := b.x - a.x
            dy := b.y - a.y
            dz := b.z - a.z
            total -= a.mass * b.mass / sqrt(dx * dx + dy * dy + dz * dz)
        }
    }
    return total
}

fun main() {
    bodies := solar_system()
    print fixed(1000.0 * energy(bodies), 6)
    for step in 0..STEPS => advance(bodies, TIME_STEP)
    print fixed(1000.0 * energy(bodies), 6)
    print fixed(1000.0 * bodies[1].x, 6)
}
