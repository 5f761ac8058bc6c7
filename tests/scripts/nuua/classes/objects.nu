class Point {
    x: int
    y: int
}

class Everything {
    count: int
    flag: bool
    ratio: float
    other_flag: bool
    name: string
    items: [int]
    table: {int}
    point: Point
}

class Empty {
}

fun main() {
    print Point!{x: 1} // expect: Point!{x: 1, y: 0}
    print Point!{y: 2, x: 1} // expect: Point!{x: 1, y: 2}
    print Point{x: 3, y: 4} // expect: Point!{x: 3, y: 4}
    print Empty!{} // expect: Empty!{}
    all := Everything!{}
    print all
    // expect: Everything!{count: 0, flag: false, ratio: 0.000000, other_flag: false, name: , items: [], table: {}, point: Point!{<Uninitialized>}}
    all.flag = true
    all.ratio = 0.5
    all.point = Point!{}
    all.point.y = 7
    push(all.items, 1)
    all.table["k"] = 2
    print all
    // expect: Everything!{count: 0, flag: true, ratio: 0.500000, other_flag: false, name: , items: [1], table: {k: 2}, point: Point!{x: 0, y: 7}}
    print Everything!{}.items // expect: []
}
