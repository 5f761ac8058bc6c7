// A check that never runs must not fail, however invariant it is.
// needs: osr
class Cell {
    items: [int]
}

fun guarded(cell: Cell, items: [int], divisor: int, passes: int): int {
    total := 0
    for i in 0..passes {
        if cell != none => total += cell.items[0]
        if len(items) > 3 => total += items[3]
        if divisor != 0 => total += div(10, divisor)
        total += 1
    }
    return total
}

fun unguarded(cell: Cell, passes: int): int {
    total := 0
    for i in 0..passes => total += cell.items[0]
    return total
}

fun main() {
    nothing: Cell
    print guarded(nothing, [], 0, 20) // expect: 20
    print guarded(Cell!{items: [1]}, 0..4, 5, 20) // expect: 140
    print [unguarded(Cell!{items: [2]}, 20), unguarded(nothing, 0)] // expect: [40, 0]
}
