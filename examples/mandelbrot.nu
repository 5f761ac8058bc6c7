// Draws the Mandelbrot set in text.

// How many steps the point takes to leave the circle of radius 2, or `limit` if it stays.
fun escape_time(real: float, imaginary: float, limit: int): int {
    x := 0.0
    y := 0.0
    for step in 0..limit {
        if x * x + y * y > 4.0 => return step
        next_x := x * x - y * y + real
        y = 2.0 * x * y + imaginary
        x = next_x
    }
    return limit
}

fun main() {
    width := 78
    height := 31
    limit := 50000
    shades := " .,:;-=+*%"
    for row in 0..height {
        line := ""
        for column in 0..width {
            steps := escape_time(column / width * 2.8 - 2.1, row / (height - 1) * 2.4 - 1.2, limit)
            if steps == limit => line += "#"
            else => line += shades[min(div(steps, 2), len(shades) - 1)]
        }
        print line
    }
}
