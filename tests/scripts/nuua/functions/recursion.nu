fun is_even(n: int): bool -> n == 0 or is_odd(n - 1)

fun is_odd(n: int): bool -> n != 0 and is_even(n - 1)

fun ackermann(m: int, n: int): int {
    if m == 0 => return n + 1
    if n == 0 => return ackermann(m - 1, 1)
    return ackermann(m - 1, ackermann(m, n - 1))
}

fun fib(n: int): int {
    if n < 2 => return n
    return fib(n - 1) + fib(n - 2)
}

fun main() {
    print [is_even(100), is_odd(100)] // expect: [true, false]
    print ackermann(2, 3) // expect: 9
    print ackermann(3, 4) // expect: 125
    print fib(20) // expect: 6765
}
