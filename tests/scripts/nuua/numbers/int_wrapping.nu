// Each result comes from constants, which fold, and from values that no compiler can see.
fun main() {
    hidden := [9223372036854775807, -9223372036854775808, -1]
    high := hidden[0]
    low := hidden[1]
    minus_one := hidden[2]
    print [9223372036854775807 + 1, high + 1] // expect: [-9223372036854775808, -9223372036854775808]
    print [-9223372036854775808 - 1, low - 1] // expect: [9223372036854775807, 9223372036854775807]
    print [9223372036854775807 * 2, high * 2] // expect: [-2, -2]
    print [-(-9223372036854775808), -low] // expect: [-9223372036854775808, -9223372036854775808]
    print [abs(-9223372036854775808), abs(low)] // expect: [-9223372036854775808, -9223372036854775808]
    print [div(-9223372036854775808, -1), div(low, minus_one)] // expect: [-9223372036854775808, -9223372036854775808]
    print [-9223372036854775808 % -1, low % minus_one, low % -1] // expect: [0, 0, 0]
    print high + 1 > high // expect: false
}
