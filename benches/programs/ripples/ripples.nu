// Ripples on a pond: the wave equation as a stencil on flat lists, indexed by row and column.

WIDTH := 200
HEIGHT := 120
STEPS := 12_000

// Overwrites the surface of one step ago with that of the next step.
fun advance(other: [float], now: [float], width: int, height: int) {
    for y in 1..height - 1 {
        for x in 1..width - 1 {
            at := y * width + x
            around := now[at - 1] + now[at + 1] + now[at - width] + now[at + width]
            other[at] = (now[at] + 0.25 * around - other[at]) * 0.9999
        }
    }
}

fun main() {
    now := [0.0] * (WIDTH * HEIGHT)
    other := [0.0] * (WIDTH * HEIGHT)
    for drop in 0..div(STEPS, 2) {
        now[(1 + drop * 7 % (HEIGHT - 2)) * WIDTH + 1 + drop * 13 % (WIDTH - 2)] += 1.0
        advance(other, now, WIDTH, HEIGHT)
        advance(now, other, WIDTH, HEIGHT)
    }
    energy := 0.0
    for level in now => energy += level * level
    print fixed(energy, 6)
}
