// Traces rays through a scene of shiny spheres on a chequered floor, and saves the picture as a PPM file.
//
//     fourge examples/ray_tracer.nu [FILE]

use write_file from "io"
use INF, floor, round, sqrt from "math"

WIDTH := 640
HEIGHT := 360
// Each pixel is the mean of a square of rays, this many on a side.
SAMPLES := 2
BOUNCES := 4
// A new ray ignores what is closer than this, or rounding would make it hit the surface that it leaves.
MARGIN := 1e-6

// A point, a direction, or a colour as red, green and blue.
class Vector {
    x: float
    y: float
    z: float

    fun plus(other: Vector): Vector -> vector(self.x + other.x, self.y + other.y, self.z + other.z)
    fun minus(other: Vector): Vector -> vector(self.x - other.x, self.y - other.y, self.z - other.z)
    fun times(factor: float): Vector -> vector(self.x * factor, self.y * factor, self.z * factor)
    fun times(other: Vector): Vector -> vector(self.x * other.x, self.y * other.y, self.z * other.z)
    fun dot(other: Vector): float -> self.x * other.x + self.y * other.y + self.z * other.z
    fun unit(): Vector -> self.times(1.0 / sqrt(self.dot(self)))
    fun towards(other: Vector, share: float): Vector -> self.plus(other.minus(self).times(share))
}

fun vector(x: float, y: float, z: float): Vector -> Vector{x: x, y: y, z: z}

class Ray {
    origin: Vector
    // Of length 1.
    direction: Vector
}

class Sphere {
    centre: Vector
    radius: float
    // The colour at a point of the surface.
    paint: (Vector -> Vector)
    // How much of a mirror it is, from 0 to 1.
    shine: float

    // How far the ray goes before it hits, or `INF` if it misses.
    fun distance(ray: Ray): float {
        offset := self.centre.minus(ray.origin)
        along := offset.dot(ray.direction)
        depth := along * along - offset.dot(offset) + self.radius * self.radius
        if depth < 0.0 => return INF
        distance := along - sqrt(depth)
        if distance < MARGIN => return INF
        return distance
    }
}

fun plain(colour: Vector): (Vector -> Vector) -> fun (point: Vector): Vector -> colour

fun chequered(point: Vector): Vector {
    if (floor(point.x) + floor(point.z)) as int & 1 == 0 => return vector(0.8, 0.75, 0.65)
    return vector(0.08, 0.1, 0.14)
}

EYE := vector(0.0, 1.6, -6.0)
TO_SUN := vector(-0.6, 0.8, -0.5).unit()
SUNLIGHT := vector(1.0, 0.95, 0.85)
SKYLIGHT := vector(0.12, 0.15, 0.2)
HAZE := vector(0.85, 0.85, 0.9)
ZENITH := vector(0.1, 0.3, 0.8)
SCENE := [
    // The floor is a sphere too, but a large one.
    Sphere{centre: vector(0.0, -5000.0, 0.0), radius: 5000.0, paint: chequered, shine: 0.15},
    Sphere{centre: vector(0.0, 1.3, 1.5), radius: 1.3, paint: plain(vector(0.5, 0.5, 0.5)), shine: 0.85},
    Sphere{centre: vector(-2.3, 0.8, 0.2), radius: 0.8, paint: plain(vector(0.85, 0.08, 0.05)), shine: 0.15},
    Sphere{centre: vector(2.2, 0.7, 0.0), radius: 0.7, paint: plain(vector(0.02, 0.45, 0.4)), shine: 0.2},
    Sphere{centre: vector(0.8, 0.35, -1.2), radius: 0.35, paint: plain(vector(0.95, 0.6, 0.05)), shine: 0.15},
]

// The first sphere that the ray hits, or `none`.
fun first_hit(ray: Ray): Sphere {
    nearest: Sphere
    shortest := INF
    for sphere in SCENE {
        distance := sphere.distance(ray)
        if distance < shortest {
            nearest = sphere
            shortest = distance
        }
    }
    return nearest
}

fun light_at(point: Vector, normal: Vector): Vector {
    if first_hit(Ray{origin: point, direction: TO_SUN}) != none => return SKYLIGHT
    return SKYLIGHT.plus(SUNLIGHT.times(max(normal.dot(TO_SUN), 0.0)))
}

fun trace(ray: Ray, bounces: int): Vector {
    sphere := first_hit(ray)
    if sphere == none => return HAZE.towards(ZENITH, sqrt(max(ray.direction.y, 0.0)))

    distance := sphere.distance(ray)
    point := ray.origin.plus(ray.direction.times(distance))
    normal := point.minus(sphere.centre).unit()
    colour := sphere.paint(point).times(light_at(point, normal))
    if bounces > 0 {
        mirrored := ray.direction.minus(normal.times(2.0 * normal.dot(ray.direction)))
        colour = colour.towards(trace(Ray{origin: point, direction: mirrored}, bounces - 1), sphere.shine)
    }
    return colour.towards(HAZE, distance * distance / (distance * distance + 1500.0))
}

fun pixel(column: int, row: int): Vector {
    total := Vector{}
    for sample in 0..SAMPLES * SAMPLES {
        x := (column * SAMPLES + sample % SAMPLES) / SAMPLES - WIDTH / 2
        y := HEIGHT / 3 - (row * SAMPLES + div(sample, SAMPLES)) / SAMPLES
        direction := vector(x, y, WIDTH as float * 0.8).unit()
        total = total.plus(trace(Ray{origin: EYE, direction: direction}, BOUNCES))
    }
    return total.times(1 / (SAMPLES * SAMPLES))
}

// From an amount of light to a level of 0 to 255. The square root is close to the curve that screens expect.
fun level(light: float): string -> round(255.0 * sqrt(min(light, 1.0))) as int as string

fun main(argv: [string]) {
    path := "spheres.ppm"
    if len(argv) > 2 => path = argv[2]

    picture := "P3\n" + WIDTH as string + " " + HEIGHT as string + "\n255\n"
    for row in 0..HEIGHT {
        for column in 0..WIDTH {
            colour := pixel(column, row)
            picture += level(colour.x) + " " + level(colour.y) + " " + level(colour.z) + "\n"
        }
    }
    write_file(path, picture)
    print "wrote " + path + ", " + WIDTH as string + " by " + HEIGHT as string + " pixels"
}
