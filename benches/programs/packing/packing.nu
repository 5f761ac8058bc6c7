// The best load for every capacity of a van, in one table: a `while` that runs down a list and reads further down it.

CAPACITY := 10_000
PARCELS := 200
LOADS := 140

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

fun offer(best: [int], weight: int, value: int) {
    room := len(best) - 1
    while room >= weight {
        best[room] = max(best[room], best[room - weight] + value)
        room -= 1
    }
}

fun main() {
    total := 0
    for load in 0..LOADS {
        best := [0] * (CAPACITY + 1)
        for parcel in 0..PARCELS => offer(best, 20 + random(400), 1 + random(1000))
        total += best[CAPACITY]
    }
    print total
}
