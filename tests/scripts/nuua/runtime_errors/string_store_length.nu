fun main() {
    text := "abc"
    text[0] = "xy" // runtime error: one character
}
