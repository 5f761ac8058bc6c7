// Each call is small enough to be inlined, and hot before it fails.
class Grid {
    cells: [int]

    fun at(index: int): int -> self.cells[index] // runtime error: index
}

fun pair(grid: Grid, index: int): int -> grid.at(index) + grid.at(index + 1)

fun total(grid: Grid, count: int): int {
    sum := 0
    for i in 0..count => sum += pair(grid, i)
    return sum
}

fun main() {
    grid := Grid!{cells: 0..20}
    print total(grid, 19) // expect: 361
    print total(grid, 20)
}
