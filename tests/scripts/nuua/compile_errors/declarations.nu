class Pair {
    left: int
    left: int // compile error: left
}

fun twins(a: int, a: int) => print a // compile error: `a`

fun main() {
    count := 1
    count := 2 // compile error: count
    if true {
        inner := 1
    }
    print inner // compile error: inner
    print self // compile error: self
    1 = count // compile error: assign
    break // compile error: loop
}
