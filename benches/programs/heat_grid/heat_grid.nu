// Heat spreading over a plate: a five-point stencil on lists of lists.

SIZE := 160
STEPS := 14_000

fun plate(): [[float]] {
    grid: [[float]]
    for y in 0..SIZE {
        row := [20.0] * SIZE
        row[0] = (y % 100) as float
        push(grid, row)
    }
    return grid
}

fun relax(next: [[float]], grid: [[float]]) {
    for y in 1..SIZE - 1 {
        for x in 1..SIZE - 1 {
            next[y][x] = 0.2 * (grid[y][x] + grid[y - 1][x] + grid[y + 1][x] + grid[y][x - 1] + grid[y][x + 1])
        }
    }
}

fun main() {
    grid := plate()
    spare := plate()
    for step in 0..div(STEPS, 2) {
        relax(spare, grid)
        relax(grid, spare)
    }
    total := 0.0
    for row in grid {
        for heat in row => total += heat
    }
    print fixed(total, 6)
}
