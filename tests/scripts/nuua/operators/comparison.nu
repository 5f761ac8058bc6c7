fun ints(a: int, b: int) => print [a == b, a != b, a < b, a <= b, a > b, a >= b]

fun floats(a: float, b: float) => print [a == b, a != b, a < b, a <= b, a > b, a >= b]

fun bools(a: bool, b: bool) => print [a == b, a != b, a < b, a <= b, a > b, a >= b]

fun strings(a: string, b: string) => print [a == b, a != b, a < b, a <= b, a > b, a >= b]

fun main() {
    ints(-1, 1) // expect: [false, true, true, true, false, false]
    ints(4, 4) // expect: [true, false, false, true, false, true]
    floats(2.5, -2.5) // expect: [false, true, false, false, true, true]
    bools(false, true) // expect: [false, true, true, true, false, false]
    bools(true, true) // expect: [true, false, false, true, false, true]
    strings("ab", "a" + "b") // expect: [true, false, false, true, false, true]
    strings("ab", "abc") // expect: [false, true, true, true, false, false]
    strings("b", "abc") // expect: [false, true, false, false, true, true]
    strings("", "a") // expect: [false, true, true, true, false, false]
    strings("é", "z") // expect: [false, true, false, false, true, true]
}
