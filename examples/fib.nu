// Fibonacci numbers by plain recursion: little but calls and returns.

fun fib(n: int): int {
    if n < 2 => return n
    return fib(n - 1) + fib(n - 2)
}

fun main() {
    print fib(38)
}
