// Only the last of the records is allocated, after the loop.
class Total { value: int }

fun f(n: int): Total {
    total := Total{}
    for i in 0..n => total = Total{value: total.value + i}
    return total
}

fun main() => print f(3)
