fun ping(depth: int): int {
    if depth == 0 => return [0][1] // runtime error: index
    return pong(depth - 1)
}

fun pong(depth: int): int -> ping(depth - 1)

fun main() => print ping(1000)
