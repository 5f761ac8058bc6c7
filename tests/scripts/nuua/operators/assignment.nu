class Cell {
    value: int
}

fun main() {
    a := 0
    b := 0
    a = b = 5
    print [a, b] // expect: [5, 5]
    print (a = 2) * 10 // expect: 20
    items := [0, 0]
    table := {key: 0}
    cell := Cell!{}
    a = items[1] = table["key"] = cell.value = 8
    print [a, items[1], table["key"], cell.value] // expect: [8, 8, 8, 8]

    // An operand keeps the value that it had when it was read.
    a = 1
    print a + (a = 10) + a // expect: 21
    print [a, a = 3, a] // expect: [10, 3, 3]
    flag := true
    flag = a < 0 or flag
    print flag // expect: true
    items = [items[1], items[0]]
    print items // expect: [8, 0]
    cell = Cell!{value: cell.value + 1}
    print cell // expect: Cell!{value: 9}
}
