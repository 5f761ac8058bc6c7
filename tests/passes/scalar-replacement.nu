// The record's field becomes a parameter of the loop.
class Total { value: int }

fun f(n: int): int {
    total := Total{}
    for i in 0..n => total.value += i
    return total.value
}

fun main() => print f(3)
