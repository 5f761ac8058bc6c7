// needs: osr
fun main() {
    items: [int]
    for i in 0..100 => push(items, i * i)
    total := 0
    while len(items) > 3 => total += pop(items)
    print [total, len(items)] // expect: [328345, 3]
    insert(items, 0, -1)
    insert(items, 2, -2)
    insert(items, len(items), -3)
    print items // expect: [-1, 0, -2, 1, 4, -3]

    names: [string]
    for i in 0..8 => insert(names, div(i, 2), "n" + i as string)
    print names // expect: [n1, n3, n5, n7, n6, n4, n2, n0]
    flags := [true]
    insert(flags, 0, false)
    print [pop(flags), pop(flags)] // expect: [true, false]
    halves := [0.5]
    insert(halves, 1, 1.5)
    print pop(halves) // expect: 1.500000
}
