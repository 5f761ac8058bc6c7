// Loads that are in range only under their conditions, and ints too large for the kernel's quick conversions.
// needs: vectors
use sum from "list"

fun neighbours(row: [int], out: [int]) {
    for i in 0..len(row) {
        total := 0
        if i > 0 => total += row[i - 1]
        if i < len(row) - 1 => total += row[i + 1]
        out[i] = total
    }
}

fun truncate(values: [float], out: [int]) => for x, i in values => out[i] = x as int

fun main() {
    out := [0] * 100
    neighbours(0..100, out)
    print [out[0], out[99], sum(out)] // expect: [1, 98, 9801]
    values := [-2.75] * 100
    values[50] = 1e300
    truncate(values, out)
    print out[49:52] // expect: [-2, 9223372036854775807, -2]
}
