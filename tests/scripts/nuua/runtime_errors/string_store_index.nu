fun main() {
    text := "abc"
    text[3] = "d" // runtime error: index
}
