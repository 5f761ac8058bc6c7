use list_int_map from "list"

fun share(n: int): int -> div(100, n) // runtime error: zero

fun main() => list_int_map(-10..10, share)
