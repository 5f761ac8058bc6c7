// Dust in orbit round a star: a list for each coordinate, and a square root and a division for each particle.

use sqrt from "math"

COUNT := 2000
STEPS := 50_000
TIME_STEP := 0.001

class Dust {
    x: [float]
    y: [float]
    vx: [float]
    vy: [float]

    fun advance(dt: float) {
        for i in 0..len(self.x) {
            squared := self.x[i] * self.x[i] + self.y[i] * self.y[i] + 0.01
            pull := dt / (squared * sqrt(squared))
            self.vx[i] -= self.x[i] * pull
            self.vy[i] -= self.y[i] * pull
            self.x[i] += self.vx[i] * dt
            self.y[i] += self.vy[i] * dt
        }
    }
}

fun main() {
    dust := Dust{x: [0.0] * COUNT, y: [0.0] * COUNT, vx: [0.0] * COUNT, vy: [0.0] * COUNT}
    for i in 0..COUNT {
        dust.x[i] = 1.0 + i / COUNT
        dust.vy[i] = 0.8
    }
    for step in 0..STEPS => dust.advance(TIME_STEP)
    total := 0.0
    for i in 0..COUNT => total += dust.x[i] + dust.y[i]
    print fixed(total, 6)
}
