class Point {
    x: int
}

fun main() {
    if Point{x: 1}.x == 1 => print "one" // compile error: not an object
}
