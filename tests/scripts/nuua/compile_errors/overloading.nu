fun twice(n: int): int -> n * 2
fun twice(n: int): float -> 2.0 // compile error: twice

fun show(n: int) => print n
fun show(x: float) => print x

fun pair<T>(a: T, b: int) => print a
fun pair<T>(a: int, b: T) => print b

fun main() {
    show("text") // compile error: show
    pair(1, 2) // compile error: ambiguous
    either := show // compile error: show
}
