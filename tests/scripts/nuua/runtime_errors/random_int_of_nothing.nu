use random_int from "random"

fun main() => for low in 0..50 => random_int(low, 30) // runtime error: 31
