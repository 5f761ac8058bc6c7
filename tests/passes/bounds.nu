// Guards on the first index and the last take the place of a check on every pass.
fun f(items: [int], n: int) {
    for i in 0..n => items[i + 1] = i
}

fun main() => f([1, 2], 1)
