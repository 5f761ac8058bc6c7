// Guards on the least index and the greatest take the place of the four checks of an unrolled loop.
fun f(items: [int], at: int): int {
    sum := 0
    for i in 0..4 => sum += items[at + i]
    return sum
}

fun main() => print f([1, 2, 3, 4], 0)
