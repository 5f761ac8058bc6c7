fun count(first: int, last: int): int {
    passes := 0
    for n in first...last => passes += 1
    return passes
}

fun main() {
    print [2..5, 2...5, -2..1] // expect: [[2, 3, 4], [2, 3, 4, 5], [-2, -1, 0]]
    print [3..3, 3...3, 5..2, 5...2] // expect: [[], [3], [], []]
    items := 0..3
    items[0] = 9
    print items + [4] // expect: [9, 1, 2, 4]
    print [count(1, 10), count(1, 1), count(1, 0)] // expect: [10, 1, 0]
    print count(9223372036854775800, 9223372036854775807) // expect: 8
    print count(-9223372036854775808, -9223372036854775806) // expect: 3
    for n in 0..-9223372036854775808 => print "never"
    for n in 0..9223372036854775807 {
        if n == 10 {
            print n // expect: 10
            break
        }
    }
}
