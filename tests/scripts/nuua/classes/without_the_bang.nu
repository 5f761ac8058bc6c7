class Point {
    x: int
    y: int
}

fun is_origin(point: Point): bool -> point.x == 0 and point.y == 0

fun main() {
    print Point{x: 1} // expect: Point!{x: 1, y: 0}
    print [Point{}, Point{y: 2, x: 3}] // expect: [Point!{x: 0, y: 0}, Point!{x: 3, y: 2}]
    if is_origin(Point{}) and (Point{x: 4}).x == 4 and Point!{y: 5}.y == 5 {
        print "in brackets" // expect: in brackets
    }
    for point in [Point{x: 6}] {
        print point.x // expect: 6
    }
    ready := true
    while ready {
        x: int = 7
        print x // expect: 7
        ready = false
    }
}
