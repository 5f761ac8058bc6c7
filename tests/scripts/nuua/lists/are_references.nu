fun grow(items: [int]) => push(items, 0)

fun fresh(): [int] -> [1, 2]

fun main() {
    items := fresh()
    alias := items
    alias[0] = 9
    grow(alias)
    print [items, fresh()] // expect: [[9, 2, 0], [1, 2]]

    rows: [[int]]
    for i in 0..3 {
        row := [0]
        row[0] += i
        push(rows, row)
    }
    print rows // expect: [[0], [1], [2]]
}
