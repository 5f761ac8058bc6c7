// Gaussian elimination of systems whose diagonal dominates: a multiple of one row taken from another.

SIZE := 250
SYSTEMS := 100

fun fill(rows: [[float]], system: int) {
    for row, i in rows {
        for j in 0..SIZE => row[j] = 1.0 / (1 + i + 2 * j + system) as float
        row[i] += 2.0
    }
}

fun eliminate(rows: [[float]]) {
    size := len(rows)
    for k in 0..size {
        pivot := rows[k]
        for i in k + 1..size {
            row := rows[i]
            factor := row[k] / pivot[k]
            for j in k..size => row[j] -= factor * pivot[j]
        }
    }
}

fun main() {
    rows: [[float]]
    for i in 0..SIZE => push(rows, [0.0] * SIZE)
    trace := 0.0
    for system in 0..SYSTEMS {
        fill(rows, system)
        eliminate(rows)
        for row, i in rows => trace += row[i]
    }
    print fixed(trace, 6)
}
