class Cell {
    value: int
}

fun main() {
    cell: Cell
    cell.value = 1 // runtime error: uninitiali
}
