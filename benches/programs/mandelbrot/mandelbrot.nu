// Escape times over a grid of points: a float loop with no memory traffic.

SIZE := 1500
LIMIT := 200

fun escape_time(real: float, imaginary: float): int {
    x := 0.0
    y := 0.0
    for step in 0..LIMIT {
        if x * x + y * y > 4.0 => return step
        next_x := x * x - y * y + real
        y = 2.0 * x * y + imaginary
        x = next_x
    }
    return LIMIT
}

fun main() {
    inside := 0
    total := 0
    for row in 0..SIZE {
        for column in 0..SIZE {
            steps := escape_time(column / SIZE * 2.5 - 2.0, row / SIZE * 2.5 - 1.25)
            if steps == LIMIT => inside += 1
            total += steps
        }
    }
    print inside
    print total
}
