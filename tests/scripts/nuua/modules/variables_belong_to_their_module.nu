use next_id from "lib/registry"

fun main() {
    next_id = 5 // compile error: next_id
    next_id += 1 // compile error: next_id
}
