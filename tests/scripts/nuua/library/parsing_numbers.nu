// needs: osr
use "string"

fun accepted(texts: [string], accepts: (string -> bool)): [string] {
    result: [string]
    for text in texts => if accepts(text) => push(result, text)
    return result
}

fun main() {
    print accepted(["0", "-12", "+7", "007", "", "-", " 1", "1 ", "1.0", "1_0", "0x1", "٣"], is_int) // expect: [0, -12, +7, 007]
    print accepted(["9223372036854775807", "9223372036854775808"], is_int) // expect: [9223372036854775807]
    print accepted(["1", "-2.5", "1e3", "2.5E-3", "", ".", "e1", "1e", " 1", "1,5"], is_float) // expect: [1, -2.5, 1e3, 2.5E-3]
    print [parse_int("-9223372036854775808"), parse_int("+7"), parse_int("007")] // expect: [-9223372036854775808, 7, 7]
    print [parse_float("3"), parse_float("-2.5e-1")] // expect: [3.000000, -0.250000]
    print [parse_float("inf"), parse_float("-inf"), parse_float("nan")] // expect: [inf, -inf, nan]

    survivors := 0
    x := 1e-300
    for n in -50..50 {
        if parse_float(repr(x)) == x and parse_int(n as string) == n => survivors += 1
        x *= -987654.321
    }
    print survivors // expect: 100
}
