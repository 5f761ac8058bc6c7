fun ratio(a: int, b: int): float -> a / b

fun main() {
    print [7 / 2, ratio(7, 2)] // expect: [3.500000, 3.500000]
    print [-1 / 4, ratio(-1, 4)] // expect: [-0.250000, -0.250000]
    print [6 / 3, ratio(6, 3)] // expect: [2.000000, 2.000000]
    print ratio(-9223372036854775808, -1) // expect: 9223372036854775808.000000
}
