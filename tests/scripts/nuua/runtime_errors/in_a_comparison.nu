use sort from "list"

fun main() {
    ranks := 0..40
    sort(0..41, fun (a: int, b: int): bool -> ranks[max(a, b)] < 0) // runtime error: index 40
}
