fun show(a: int, b: int) => print [a & b, a | b, a ^ b, ~a]

fun shift(a: int, count: int) => print [a << count, a >> count]

fun main() {
    show(12, 10) // expect: [8, 14, 6, -13]
    show(-1, 5) // expect: [5, -1, -6, 0]
    shift(-16, 2) // expect: [-64, -4]
    shift(5, 64) // expect: [5, 5]
    shift(5, 65) // expect: [10, 2]
    shift(1, -1) // expect: [-9223372036854775808, 0]
    print [-16 >> 2, 5 << 64, 5 >> 65, 1 << -1] // expect: [-4, 5, 2, -9223372036854775808]
    five := [5][0]
    print [five << 64, five >> 65, five << -1] // expect: [5, 2, -9223372036854775808]
}
