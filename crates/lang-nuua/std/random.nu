// Pseudo-random numbers. One seed gives one sequence on every machine.

export fun seed(n: int) = seed
export fun random(): float = random
export fun random_int(low: int, high: int): int = random_int

// Fisher and Yates: each place, from the last one down, takes any of the elements not yet placed.
export fun shuffle<T>(list: [T]) {
    last := len(list) - 1
    while last > 0 {
        chosen := random_int(0, last)
        element := list[chosen]
        list[chosen] = list[last]
        list[last] = element
        last -= 1
    }
}
