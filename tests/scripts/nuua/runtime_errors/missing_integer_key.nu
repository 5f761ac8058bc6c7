fun main() {
    table := {0: 1}
    for n in 0..50 => table[n + 1] = table[n + div(n, 30) * 12] // runtime error: 42
}
