use square, cub from "lib/arithmetic" // compile error: cub

fun main() => print square(2)
