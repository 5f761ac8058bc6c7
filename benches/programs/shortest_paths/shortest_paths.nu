// The distances between all pairs of towns, by Floyd and Warshall's method: a store under an `if`.

TOWNS := 250
MAPS := 16

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

fun shorten(distance: [[int]]) {
    towns := len(distance)
    for via in 0..towns {
        for start in 0..towns {
            first_leg := distance[start][via]
            for end in 0..towns {
                detour := first_leg + distance[via][end]
                if detour < distance[start][end] => distance[start][end] = detour
            }
        }
    }
}

fun main() {
    distance: [[int]]
    for town in 0..TOWNS => push(distance, [0] * TOWNS)
    total := 0
    for map in 0..MAPS {
        for row in distance {
            for end in 0..TOWNS => row[end] = 1 + random(1000)
        }
        shorten(distance)
        for row in distance {
            for length in row => total += length
        }
    }
    print total
}
