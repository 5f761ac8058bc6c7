// The memory of a dead list serves the next one of its size, which must show nothing of it.

fun leftovers(length: int): int {
    found := 0
    for round in 1...5 {
        numbers := [0] * length
        flags := [false] * (8 * length + round)
        for at in [0, 511, 512, length >> 1, length - 1] {
            found += numbers[at]
            if flags[8 * at] => found += 1
        }
        for at in [0, 511, 512, length >> 1, length - 1] {
            numbers[at] = round
            flags[8 * at] = true
        }
    }
    return found
}

fun main() {
    for length in [600, 10_000, 200_000, 600_000] => print leftovers(length)
    // expect: 0
    // expect: 0
    // expect: 0
    // expect: 0
}
