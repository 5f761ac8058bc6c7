fun compare(a: float, b: float) => print [a == b, a != b, a < b, a <= b, a > b, a >= b]

// A negated comparison is not the opposite comparison.
fun branches(a: float, b: float): string {
    taken := ""
    if a < b => taken += "a"
    if !(a < b) => taken += "b"
    if a >= b => taken += "c"
    if !(a >= b) => taken += "d"
    if a != b => taken += "e"
    while a <= b => return "looped"
    return taken
}

fun extremes(a: float, b: float) => print [min(a, b), max(a, b)]

fun main() {
    hidden := [0.0 / 0.0, -0.0]
    nan := hidden[0]
    minus_zero := hidden[1]
    compare(nan, nan) // expect: [false, true, false, false, false, false]
    compare(1.0, nan) // expect: [false, true, false, false, false, false]
    compare(0.0, minus_zero) // expect: [true, false, false, true, false, true]
    print branches(nan, 1.0) // expect: bde
    extremes(nan, 1.0) // expect: [nan, nan]
    extremes(1.0, nan) // expect: [nan, nan]
    print [min(0.0 / 0.0, 1.0), max(1.0, 0.0 / 0.0)] // expect: [nan, nan]
    extremes(0.0, minus_zero) // expect: [-0.000000, 0.000000]
    extremes(minus_zero, 0.0) // expect: [-0.000000, 0.000000]
    print [min(0.0, -0.0), max(-0.0, 0.0)] // expect: [-0.000000, 0.000000]
    print [minus_zero + 0.0, minus_zero * 1.0, abs(minus_zero), nan * 0.0] // expect: [0.000000, -0.000000, 0.000000, nan]
    print [nan] == [nan] // expect: false
    print [0.0] == [minus_zero] // expect: true
}
