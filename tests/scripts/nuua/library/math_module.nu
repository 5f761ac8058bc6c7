// needs: osr
use "math"

fun rounded(x: float) => print [repr(floor(x)), repr(ceil(x)), repr(round(x))]

fun main() {
    print [repr(PI), repr(E), repr(INF), repr(-INF)] // expect: [3.141592653589793, 2.718281828459045, inf, -inf]
    print [sqrt(2.0), pow(2.0, 0.5), exp(1.0), hypot(3.0, 4.0)] // expect: [1.414214, 1.414214, 2.718282, 5.000000]
    print [log(E), log2(8.0), log10(0.001)] // expect: [1.000000, 3.000000, -3.000000]
    print [sin(PI / 6.0), cos(PI / 6.0), tan(PI / 6.0)] // expect: [0.500000, 0.866025, 0.577350]
    print [asin(0.5), acos(0.5), atan(1.0), atan2(1.0, -1.0)] // expect: [0.523599, 1.047198, 0.785398, 2.356194]
    print [sqrt(-1.0), log(0.0), log(-1.0), asin(2.0), pow(0.0, 0.0)] // expect: [nan, -inf, nan, nan, 1.000000]
    print [is_nan(INF - INF), is_nan(INF), is_nan(0.0)] // expect: [true, false, false]
    rounded(2.5) // expect: [2.0, 3.0, 3.0]
    rounded(-2.5) // expect: [-3.0, -2.0, -3.0]
    rounded(0.49999999999999994) // expect: [0.0, 1.0, 0.0]
    rounded(-0.25) // expect: [-1.0, -0.0, -0.0]
    rounded(4503599627370497.0) // expect: [4503599627370497.0, 4503599627370497.0, 4503599627370497.0]
    rounded(INF) // expect: [inf, inf, inf]
    rounded(INF - INF) // expect: [nan, nan, nan]
    print [round(0.5), round(-1.5)] // expect: [1.000000, -2.000000]
    print [gcd(12, 18), gcd(-12, 18), gcd(12, -18), gcd(0, 5), gcd(0, 0)] // expect: [6, 6, 6, 5, 0]
    print gcd(-9223372036854775808, 6) // expect: 2
    print [popcount(0), popcount(0b1011), popcount(-1)] // expect: [0, 3, 64]

    total := 0.0
    bits := 0
    for n in 0..64 {
        x := n as float
        total += pow(sin(x), 2.0) + pow(cos(x), 2.0) + floor(sqrt(x))
        bits += popcount(n)
    }
    print [total, bits as float] // expect: [372.000000, 192.000000]
    root := sqrt
    print root(9.0) // expect: 3.000000
}
