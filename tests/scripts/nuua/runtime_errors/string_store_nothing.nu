fun main() {
    text := "abc"
    text[0] = "" // runtime error: one character
}
