// A masked store, a sum in order and a count. The lists may be one, and `weights[k]` may be among the elements stored.
fun f(values: [float], weights: [float], k: int): float {
    total := 0.0
    count := 0
    for i in 1..len(values) {
        scaled := weights[i - 1] * weights[k]
        if scaled > values[i] {
            values[i] = scaled
            count += 1
        }
        total += scaled
    }
    return total / count as float
}

fun main() => print f([1.0, 2.0], [3.0, 4.0], 0)
