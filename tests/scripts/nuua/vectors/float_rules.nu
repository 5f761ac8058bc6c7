// Sums keep their order, and `min` and `max` their rules for NaN and zeros.
// needs: vectors
use sqrt, INF from "math"

fun sum_of_roots(items: [float]): float {
    total := 0.0
    for x in items => total += sqrt(x) / 3.0
    return total
}

fun extremes(a: [float], b: [float], low: [float], high: [float], floored: [float]) {
    for i in 0..len(a) {
        low[i] = min(a[i], b[i])
        high[i] = max(a[i], b[i])
        floored[i] = max(a[i], 0.0)
    }
}

fun main() {
    // Each small term is lost beside the first, as it would not be if they were added up among themselves.
    print repr(sum_of_roots([9e32] + [1.0] * 99)) // expect: 1e16

    a := [0.0, -0.0, INF - INF, 1.0] * 10
    b := [-0.0, 0.0, 1.0, INF - INF] * 10
    results := [[9.0] * 40, [9.0] * 40, [9.0] * 40]
    for round in 0..6 => extremes(a, b, results[0], results[1], results[2])
    for result in results => print result[4:8]
    // expect: [-0.000000, -0.000000, nan, nan]
    // expect: [0.000000, 0.000000, nan, nan]
    // expect: [0.000000, 0.000000, nan, 1.000000]
}
