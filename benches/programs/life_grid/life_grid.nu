// The Game of Life on a torus: a fresh grid for each generation, and neighbours counted by two loops of three.

WIDTH := 120
HEIGHT := 90
GENERATIONS := 1500

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

fun empty_grid(): [[int]] {
    grid: [[int]]
    for y in 0..HEIGHT => push(grid, [0] * WIDTH)
    return grid
}

fun neighbours(grid: [[int]], x: int, y: int): int {
    count := 0
    for dy in -1...1 {
        for dx in -1...1 {
            if dx != 0 or dy != 0 => count += grid[(y + dy + HEIGHT) % HEIGHT][(x + dx + WIDTH) % WIDTH]
        }
    }
    return count
}

fun main() {
    grid := empty_grid()
    for row in grid {
        for x in 0..WIDTH => row[x] = random(2)
    }
    lives := 0
    for generation in 0..GENERATIONS {
        next := empty_grid()
        for y in 0..HEIGHT {
            for x in 0..WIDTH {
                count := neighbours(grid, x, y)
                if count == 3 or (count == 2 and grid[y][x] == 1) {
                    next[y][x] = 1
                    lives += 1
                }
            }
        }
        grid = next
    }
    print lives
}
