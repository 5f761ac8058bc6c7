class Cell {
    value: int
}

fun main() {
    items := [1]
    push(items as [int], 2)
    cell := Cell{}
    print [1 as int, len(items), len({a: 1} as {int})] // expect: [1, 2, 1]
    print 1.5 as float // expect: 1.500000
    print [true as bool, "a" as string == "a", cell as Cell == cell] // expect: [true, true, true]
}
