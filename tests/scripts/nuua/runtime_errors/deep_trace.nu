fun descend(depth: int): int {
    if depth == 0 => return div(1, depth) // runtime error: zero
    return descend(depth - 1) + 1
}

fun main() => print descend(50000)
