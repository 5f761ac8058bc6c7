fun main() {
    items := 0..10
    while true => delete items[0] // runtime error: index
}
