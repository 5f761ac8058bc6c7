fun main() {
    total := 0
    for n in -30..30 => total += div(100, n) // runtime error: division by zero
}
