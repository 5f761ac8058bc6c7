fun show(a: bool, b: bool) => print [a + b, a - b, a * b, +a, -a]

fun main() {
    show(true, true) // expect: [2, 0, 1, 1, -1]
    show(false, true) // expect: [1, -1, 0, 0, 0]
    print true + true + 1 // expect: 3
}
