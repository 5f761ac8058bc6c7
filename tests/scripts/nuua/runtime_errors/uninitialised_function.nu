fun main() {
    action: (int -> int)
    print action(1) // runtime error: uninitiali
}
