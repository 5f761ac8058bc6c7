// needs: osr
fun main() {
    print [fixed(3.14159, 2), fixed(2.0, 0), fixed(-0.001, 1), fixed(1e15, 1)] // expect: [3.14, 2, -0.0, 1000000000000000.0]
    print [fixed(0.5, 0), fixed(1.5, 0), fixed(0.125, 2), fixed(1.005, 2)] // expect: [0, 2, 0.12, 1.00]
    print fixed(0.1, 25) // expect: 0.1000000000000000055511151
    print len(fixed(0.5, 100_000)) // expect: 100002
    print [fixed(1.0 / 0.0, 2), fixed(-1.0 / 0.0, 2), fixed(0.0 / 0.0, 2)] // expect: [inf, -inf, nan]
    print [repr(1.0), repr(-0.0), repr(0.1), repr(0.1 + 0.2)] // expect: [1.0, -0.0, 0.1, 0.30000000000000004]
    print [repr(1e15), repr(0.0001)] // expect: [1000000000000000.0, 0.0001]
    print [repr(1e16), repr(2.5e-5), repr(5e-324)] // expect: [1e16, 2.5e-5, 5e-324]
    print [repr(1.0 / 0.0), repr(-1.0 / 0.0), repr(0.0 / 0.0)] // expect: [inf, -inf, nan]
    text := ""
    for digits in 0..8 => text += fixed(2.0 / 3.0, digits) + ";"
    print text // expect: 1;0.7;0.67;0.667;0.6667;0.66667;0.666667;0.6666667;
}
