class Counter {
    count: int = 1 // compile error: default
}

fun main() => print 1
