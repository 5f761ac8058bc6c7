class Point {
    x: int
}

fun main() {
    n: int
    x: float
    flag: bool
    text: string
    items: [int]
    table: {int}
    point: Point
    action: (int -> int)
    print n // expect: 0
    print x // expect: 0.000000
    print flag // expect: false
    print "<" + text + ">" // expect: <>
    print items // expect: []
    print table // expect: {}
    print point // expect: Point!{<Uninitialized>}
    print [point == none, action == none] // expect: [true, true]

    for pass in 1..4 {
        total: int
        seen: [int]
        total += pass
        push(seen, total)
        print seen
    }
    // expect: [1]
    // expect: [2]
    // expect: [3]
}
