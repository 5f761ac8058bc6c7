fun main() {
    for i in -10...10 {
        unused := 5 % i // runtime error: zero
    }
}
