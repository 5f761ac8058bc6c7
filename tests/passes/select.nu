// The subtraction is always done, and a conditional move picks the result.
fun f(a: int, b: int): int {
    if a > b => a -= b
    return a
}

fun main() => print f(3, 2)
