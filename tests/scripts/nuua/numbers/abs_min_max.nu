fun ints(a: int, b: int) => print [abs(a), min(a, b), max(a, b)]

fun floats(a: float, b: float) => print [abs(a), min(a, b), max(a, b)]

fun main() {
    ints(-3, 2) // expect: [3, -3, 2]
    ints(3, -2) // expect: [3, -2, 3]
    floats(-1.5, 0.5) // expect: [1.500000, -1.500000, 0.500000]
}
