// Short loops in every shape that is unrolled, with ways out of their middles.
fun triangle(): int {
    total := 0
    for i in 0..4 {
        for j in i..4 {
            if i == j => continue
            if total > 10_000 => break
            total = total * 7 + i * j
        }
    }
    return total
}

fun halvings(n: int): int {
    width := 32
    while width > 0 {
        n ^= n >> width
        width = div(width, 2)
    }
    return n & 1
}

// The counter is constant only until an element changes it.
fun skips(steps: [int]): int {
    visited := 0
    i := 0
    while i < 6 {
        if steps[i] > 0 => i += steps[i]
        visited += 1
        i += 1
    }
    return visited
}

// A guard on all eight indexes fails on a short list, which the loop never runs past.
fun find(items: [int], at: int, wanted: int): int {
    for i in 0..8 => if items[at + i] == wanted => return i
    return -1
}

fun main() {
    total := 0
    for round in 0..30 {
        total += triangle() + halvings(round) + skips([0, round % 3, 0, 0, 0, 0])
        total += find(0..12, 2, round)
    }
    print total // expect: 3921
    print find([4, 5, 6], 1, 6) // expect: 1
    print find(0..12, 4, 11) // expect: 7
}
