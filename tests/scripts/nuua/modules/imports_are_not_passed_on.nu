use "lib/shapes"

fun main() => print square(2) // compile error: square
