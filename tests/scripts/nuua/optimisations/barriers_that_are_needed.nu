// Each new object is held only by an old one, beside stores that need no write barrier.
class Cell {
    value: int
    left: Cell
    right: Cell
}

fun shuffle(cells: [Cell], others: [Cell], old: Cell, n: int) {
    held := cells[0]
    cells[0] = cells[1]
    cells[1] = held
    others[0] = Cell{value: n}
    cells[2] = others[0]
    others[0] = none
    old.left = cells[2]
    old.right = Cell{value: n + 1}
    fresh := Cell{}
    others[1] = fresh
    fresh.left = held
    fresh.right = Cell{value: n + 2}
}

fun main() {
    cells := [Cell{value: 1}, Cell{value: 2}, Cell{}]
    others := [Cell{}, Cell{}]
    old := Cell{}
    total := 0
    for n in 0..20 {
        shuffle(cells, others, old, n)
        noise := [Cell{value: 100}, Cell{value: 100}]
        total += cells[0].value + cells[2].value + old.right.value + others[1].right.value + len(noise)
    }
    print total // expect: 700
}
