fun leaf(n: int): int -> n + 1

fun first(n: int): int -> second(leaf(n)) + 1

fun second(n: int): int {
    next := third
    return next(leaf(n)) + 1
}

fun third(n: int): int -> first(n) + 1 // runtime error: stack overflow

fun main() => print first(0)
