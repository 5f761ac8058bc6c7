fun main() {
    items := [1, 2]
    nothing: [int]
    print [items + [3], items * 2, 2 * items] // expect: [[1, 2, 3], [1, 2, 1, 2], [1, 2, 1, 2]]
    print [items * 0, items * -1, nothing * 1000000000000] // expect: [[], [], []]
    for result in [items + nothing, items * 1, (items / 1)[0]] => result[0] = 99
    print items // expect: [1, 2]

    shared := [[0]] * 3
    shared[0][0] = 7
    print shared // expect: [[7], [7], [7]]

    print (1...7) / 3 // expect: [[1, 2, 3], [4, 5, 6], [7]]
    print (1...5) / 4 // expect: [[1, 2], [3, 4], [5], []]
    print nothing / 2 // expect: [[], []]
    print [true, false, true] / 2 // expect: [[true, false], [true]]
}
