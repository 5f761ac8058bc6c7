// Constants fold, sums of them merge, a division by a power of two multiplies, and a character is compared as a number.
fun f(n: int, x: float, text: string): bool -> (n + 2) - 5 > 0 and x / 4.0 < 1.0 and text[0] == "a"

fun main() => print f(9, 1.0, "a")
