class Cell {
    value: int
}

fun fresh(): Cell -> Cell!{value: 1}

fun write_both(a: Cell, b: Cell): int {
    a.value = 10
    b.value = 20
    return a.value
}

fun main() {
    cell := fresh()
    alias := cell
    alias.value = 2
    print [cell.value, fresh().value] // expect: [2, 1]
    print [write_both(cell, alias), write_both(cell, fresh())] // expect: [20, 10]
    print [cell == alias, fresh() == fresh(), cell != none] // expect: [true, false, true]
    print [[cell] == [alias], [fresh()] == [fresh()]] // expect: [true, false]
    alias = none
    print [alias, cell] // expect: [Cell!{<Uninitialized>}, Cell!{value: 10}]
}
