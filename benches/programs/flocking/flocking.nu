// Birds that gather, align and keep apart: small methods that each return a new, short-lived vector.

use sqrt from "math"

BIRDS := 100
STEPS := 3600
SIGHT := 30.0
TOP_SPEED := 2.0

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

class Vector {
    x: float
    y: float

    fun plus(other: Vector): Vector -> Vector{x: self.x + other.x, y: self.y + other.y}
    fun minus(other: Vector): Vector -> Vector{x: self.x - other.x, y: self.y - other.y}
    fun times(factor: float): Vector -> Vector{x: self.x * factor, y: self.y * factor}
    fun dot(other: Vector): float -> self.x * other.x + self.y * other.y
    fun length(): float -> sqrt(self.dot(self))

    fun limited(most: float): Vector {
        length := self.length()
        if length <= most => return self
        return self.times(most / length)
    }
}

class Bird {
    position: Vector
    velocity: Vector

    fun steer(flock: [Bird]) {
        force := self.position.times(-0.001)
        for other in flock {
            if other == self => continue
            offset := other.position.minus(self.position)
            squared := offset.dot(offset)
            if squared < SIGHT * SIGHT {
                gather := offset.times(0.0005)
                align := other.velocity.minus(self.velocity).times(0.002)
                avoid := offset.times(0.4 / (squared + 0.01))
                force = force.plus(gather).plus(align).minus(avoid)
            }
        }
        self.velocity = self.velocity.plus(force).limited(TOP_SPEED)
    }

    fun fly() => self.position = self.position.plus(self.velocity)
}

fun random_vector(reach: float): Vector {
    x := random(2001) / 1000 - 1.0
    y := random(2001) / 1000 - 1.0
    return Vector{x: x, y: y}.times(reach)
}

fun main() {
    flock: [Bird]
    for i in 0..BIRDS => push(flock, Bird{position: random_vector(100.0), velocity: random_vector(1.0)})
    for step in 0..STEPS {
        for bird in flock => bird.steer(flock)
        for bird in flock => bird.fly()
    }
    spread := 0.0
    for bird in flock => spread += bird.position.length()
    print fixed(spread, 6)
}
