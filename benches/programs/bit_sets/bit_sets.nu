// Which totals some of a pile of weights add up to: a set of bits, shifted and joined to itself.

use popcount from "math"

WORDS := 2048
WEIGHTS := 200
PILES := 1500

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

// Each weight is odd, so no shift is by 0 or 64.
fun add_weight(next: [int], totals: [int], weight: int) {
    words := weight >> 6
    bits := weight & 63
    carried := (1 << bits) - 1
    for i in 0..words => next[i] = totals[i]
    next[words] = totals[words] | totals[0] << bits
    for i in words + 1..len(totals) {
        next[i] = totals[i] | totals[i - words] << bits | totals[i - words - 1] >> (64 - bits) & carried
    }
}

fun main() {
    totals := [0] * WORDS
    spare := [0] * WORDS
    count := 0
    for pile in 0..PILES {
        for i in 0..WORDS => totals[i] = 0
        totals[0] = 1
        for pair in 0..div(WEIGHTS, 2) {
            add_weight(spare, totals, 2 * random(600) + 1)
            add_weight(totals, spare, 2 * random(600) + 1)
        }
        for word in totals => count += popcount(word)
    }
    print count
}
