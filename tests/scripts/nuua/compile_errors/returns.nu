fun sign(n: int): int { // compile error: return
    if n > 0 => return 1
}

fun name(): string {
    return 1 // compile error: string
}

fun quiet() {
    return 1 // compile error: return
}

fun loud(): int {
    return // compile error: return
}

fun main() => print sign(1)
