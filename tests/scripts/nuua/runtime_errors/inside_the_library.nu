use list_int_map from "list"

fun main() {
    missing: (int -> int)
    list_int_map([1], missing) // runtime error: uninitiali
}
