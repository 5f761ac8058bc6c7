fun main() {
    items := 0..20
    for n in 0..50 => insert(items, 2 * n, n) // runtime error: 42
}
