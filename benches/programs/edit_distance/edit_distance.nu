// Edit distances between strands of DNA, a row at a time: one pass that is free of the cell to the left, and one not.

LENGTH := 1500
PAIRS := 45

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

fun strand(): [int] {
    bases: [int]
    for i in 0..LENGTH => push(bases, random(4))
    return bases
}

fun distance(a: [int], b: [int]): int {
    above := 0...len(b)
    row := [0] * (len(b) + 1)
    for base, i in a {
        row[0] = i + 1
        for other, j in b => row[j + 1] = min(above[j + 1] + 1, above[j] + (base != other) as int)
        for j in 1...len(b) => row[j] = min(row[j], row[j - 1] + 1)
        held := above
        above = row
        row = held
    }
    return above[len(b)]
}

fun main() {
    total := 0
    for pair in 0..PAIRS => total += distance(strand(), strand())
    print total
}
