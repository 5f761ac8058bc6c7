fun main() {
    text := "abc"
    delete text[-1] // runtime error: index
}
