// The largest singular value of a matrix given by a formula, by power iteration: a tiny function in a tight loop.

use sqrt from "math"

SIZE := 3400
ROUNDS := 10

fun entry(row: int, column: int): float {
    diagonal := row + column
    return 1.0 / (diagonal * (diagonal + 1) / 2 + (row + 1) as float)
}

fun times(vector: [float]): [float] {
    result: [float]
    for row in 0..len(vector) {
        total := 0.0
        for value, column in vector => total += entry(row, column) * value
        push(result, total)
    }
    return result
}

fun times_transposed(vector: [float]): [float] {
    result: [float]
    for column in 0..len(vector) {
        total := 0.0
        for value, row in vector => total += entry(row, column) * value
        push(result, total)
    }
    return result
}

fun dot(a: [float], b: [float]): float {
    total := 0.0
    for i in 0..len(a) => total += a[i] * b[i]
    return total
}

fun main() {
    current := [1.0] * SIZE
    previous := current
    for round in 0..ROUNDS {
        previous = current
        current = times_transposed(times(previous))
    }
    print fixed(1000.0 * sqrt(dot(current, previous) / dot(previous, previous)), 6)
}
