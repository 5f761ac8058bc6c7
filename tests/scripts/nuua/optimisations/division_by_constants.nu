// Each agrees with the machine's division, which a divisor that is not a constant gets.
divisors := [2, 3, 7, 8, 10, 1000000007, 4294967296, 9223372036854775807, -1, -4, -9223372036854775808]

fun check(a: int) {
    quotients := [
        div(a, 2), div(a, 3), div(a, 7), div(a, 8), div(a, 10), div(a, 1000000007), div(a, 4294967296),
        div(a, 9223372036854775807), div(a, -1), div(a, -4), div(a, -9223372036854775808),
    ]
    remainders := [
        a % 2, a % 3, a % 7, a % 8, a % 10, a % 1000000007, a % 4294967296,
        a % 9223372036854775807, a % -1, a % -4, a % -9223372036854775808,
    ]
    for d, i in divisors => assert(quotients[i] == div(a, d) and remainders[i] == a % d, a as string)
    assert((a % 8 == 0) == (remainders[3] == 0))
    low := a & 0xffffffffff
    assert(div(low, 7) == div(low, divisors[2]) and low % 8 == low % divisors[3])
}

fun main() {
    checked := 0
    for shift in 0..64 {
        for near in -2...2 {
            check((1 << shift) + near)
            check(near - (1 << shift))
            checked += 2
        }
    }
    print checked // expect: 640
}
