fun main() {
    items := [10, 20, 30]
    items[1] = 21
    delete items[0]
    push(items, 40)
    print items // expect: [21, 30, 40]
    print [pop(items), len(items)] // expect: [40, 2]
    items = []
    for i in 0..100 => push(items, i * i)
    print [items[0], items[99], len(items)] // expect: [0, 9801, 100]

    flags := [true, false, true]
    flags[0] = false
    push(flags, true)
    delete flags[1]
    print flags // expect: [false, true, true]
    print [[1.5], [2.5, 3.5]][1][0] // expect: 2.500000
}
