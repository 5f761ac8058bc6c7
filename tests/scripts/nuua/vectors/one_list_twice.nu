// A store that a later pass loads, at every distance up to beyond the widest vector, upwards and downwards.
// needs: vectors
use sum from "list"

fun shift_up(to: [int], source: [int], by: int) => for i in 0..100 => to[i + by] = source[i] + 1

fun shift_down(to: [int], source: [int], by: int) {
    i := 99
    while i >= 0 {
        to[i] = source[i + by] + 1
        i -= 1
    }
}

fun main() {
    for by in 1..12 {
        up := [0] * (100 + by)
        shift_up(up, up, by)
        down := [0] * (100 + by)
        shift_down(down, down, by)
        for value, i in up => assert(value == div(i, by) and down[99 + by - i] == value)
    }
    same := 0..100
    shift_up(same, same, 0)
    print sum(same) // expect: 5050
}
