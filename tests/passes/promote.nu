// The seed is loaded once, and then goes round the loop as a parameter. Each pass still stores it.
seed := 1

fun f(n: int) {
    for i in 0..n => seed = seed * 5 + i
}

fun main() => f(2)
