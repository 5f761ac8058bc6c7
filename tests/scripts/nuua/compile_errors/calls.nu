class Lamp {
    fun toggle() => print "click"
}

fun add(a: int, b: int): int -> a + b

fun greet() => print "hi"

fun main() {
    add(1) // compile error: argument
    add(1, 2, 3) // compile error: argument
    result := greet() // compile error: value
    number := 1
    number(2) // compile error: int
    method := Lamp!{}.toggle // compile error: method
    add = greet // compile error: (int, int -> int)
}
