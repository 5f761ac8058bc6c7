// The inner loop is gone, and each of its passes has a constant for the counter.
fun f(a: int, n: int): int {
    for i in 0..n {
        for bit in 1...3 => a ^= i << bit
    }
    return a
}

fun main() => print f(1, 2)
