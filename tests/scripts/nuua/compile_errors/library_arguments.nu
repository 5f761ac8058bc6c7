use "math"
use "list"

class Cell {
    value: int
}

fun main() {
    print sqrt(4) // compile error: float
    print min(1, 2.0) // compile error: min
    sort([Cell{}]) // compile error: sort
    assert(1) // compile error: bool
    PI = 3.0 // compile error: PI
}
