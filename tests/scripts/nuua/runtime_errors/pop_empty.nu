fun main() {
    items := 0..10
    while true => pop(items) // runtime error: empty
}
