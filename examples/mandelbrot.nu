// Draws the Mandelbrot set in text.

WIDTH := 78
HEIGHT := 31
LIMIT := 50_000
SHADES := " .,:;-=+*%"

// How many steps the point takes to leave the circle of radius 2, or `LIMIT` if it stays.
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
    for row in 0..HEIGHT {
        line := ""
        for column in 0..WIDTH {
            steps := escape_time(column / WIDTH * 2.8 - 2.1, row / (HEIGHT - 1) * 2.4 - 1.2)
            if steps == LIMIT => line += "#"
            else => line += SHADES[min(div(steps, 2), len(SHADES) - 1)]
        }
        print line
    }
}
