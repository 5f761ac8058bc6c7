// The error is that of the first index out of range, although a guard has tested the last.
fun fill(items: [int], at: int) {
    for i in 0..6 {
        items[at + i] = i // runtime error: out of range
    }
}

fun sum(items: [int], at: int): int {
    total := 0
    for i in -1...2 => total += items[at + i]
    return total
}

fun main() {
    items := [0] * 12
    for round in 0..20 => fill(items, round % 7)
    print sum(items, 1) + sum(items, 9) // expect: 17
    fill(items, 8)
}
