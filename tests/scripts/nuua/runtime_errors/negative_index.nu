fun main() {
    items := [1.5] * 10
    i := 9
    while true {
        items[i] = 0.0 // runtime error: -1
        i -= 1
    }
}
