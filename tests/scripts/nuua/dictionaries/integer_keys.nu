// needs: osr
fun main() {
    names := {1: "a", -2: "b", 0: "c"}
    names[-9223372036854775808] = "least"
    names[1] = "first"
    delete names[0]
    print names // expect: {1: first, -2: b, -9223372036854775808: least}
    print [has(names, -2), has(names, 0), get(names, 5, "?") == "?"] // expect: [true, false, true]
    print {1: 1, 2: 2} + {3: 3, 1: 9} // expect: {1: 9, 2: 2, 3: 3}
    print [{1: 1, 2: 2} == {2: 2, 1: 1}, {1: 1} == {2: 1}] // expect: [true, false]

    squares: {int: int}
    for n in 0..200 => squares[n << 32] = n * n
    total := 0
    for square, key in squares => total += square - (key >> 32)
    print total // expect: 2626800

    short: {float} = {"a b": 0.5}
    long: {string: float} = short
    print long // expect: {a b: 0.500000}
}
