fun main() {
    total := 0.0
    for i in -10...10 => total += 1 / i // runtime error: zero
}
