// Plain recursive calls: two branches, three nested ones, and very deep ones.

fun fibonacci(n: int): int {
    if n < 2 => return n
    return fibonacci(n - 1) + fibonacci(n - 2)
}

fun takeuchi(x: int, y: int, z: int): int {
    if y >= x => return z
    return takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y))
}

fun ackermann(m: int, n: int): int {
    if m == 0 => return n + 1
    if n == 0 => return ackermann(m - 1, 1)
    return ackermann(m - 1, ackermann(m, n - 1))
}

fun main() {
    print fibonacci(36)
    print takeuchi(28, 19, 9)
    print ackermann(3, 9)
}
