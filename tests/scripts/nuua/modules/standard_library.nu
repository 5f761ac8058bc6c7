use "list"
use "utils"
use strlen from "string"

fun triple(n: int): int -> n * 3

fun halve(x: float): float -> x / 2.0

fun main() {
    ints := 1...10
    floats := [1.0, 4.0]
    list_int_map(ints, triple)
    list_float_map(floats, halve)
    print [ints[9], list_int_sum(ints)] // expect: [30, 165]
    print [floats[0], list_float_sum(floats)] // expect: [0.500000, 2.500000]
    print [int_min(2, -3), int_max(2, -3), strlen("naïve")] // expect: [-3, 2, 5]
    print [float_min(0.5, 1.5), float_max(0.5, 1.5)] // expect: [0.500000, 1.500000]
}
