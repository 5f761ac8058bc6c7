fun truncated(x: float): int -> x as int

fun main() {
    print [3 as float, true as float, false as float] // expect: [3.000000, 1.000000, 0.000000]
    print [2.9 as int, -2.9 as int, true as int, 4 as int] // expect: [2, -2, 1, 4]
    print [0 as bool, -3 as bool, 256 as bool, 0.0 as bool, 0.5 as bool] // expect: [false, true, true, false, true]
    print [truncated(2.9), truncated(-2.9), truncated(0.0 / 0.0)] // expect: [2, -2, 0]
    print [truncated(1.0 / 0.0), (1.0 / 0.0) as int] // expect: [9223372036854775807, 9223372036854775807]
    print [truncated(-1.0 / 0.0), (-1.0 / 0.0) as int] // expect: [-9223372036854775808, -9223372036854775808]
    print 12 as string + 1.5 as string + true as string // expect: 121.500000true
    print ["a", "b"] as string + {k: 1.0} as string // expect: [a, b]{k: 1.000000}
    print ["123" as int, [7, 8] as int, {k: 9} as int] // expect: [3, 2, 1]
    no_items: [int]
    no_keys: {int}
    print ["" as bool, no_items as bool, no_keys as bool] // expect: [false, false, false]
    print ["false" as bool, [0] as bool, {k: 0} as bool] // expect: [true, true, true]
    print 2.7 as int as float as string as int // expect: 8
}
