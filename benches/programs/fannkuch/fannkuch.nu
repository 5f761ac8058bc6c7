// Pancake flips over every permutation, in Heap's order: short loops that index and swap in small lists.

LARGEST := 10

fun count_flips(order: [int], pile: [int]): int {
    for pancake, i in order => pile[i] = pancake
    flips := 0
    while pile[0] != 0 {
        low := 0
        high := pile[0]
        while low < high {
            held := pile[low]
            pile[low] = pile[high]
            pile[high] = held
            low += 1
            high -= 1
        }
        flips += 1
    }
    return flips
}

fun survey(size: int) {
    order := 0..size
    pile := [0] * size
    swaps := [0] * size
    most := 0
    total := 0
    level := 1
    while level < size {
        if swaps[level] < level {
            other := 0
            if level % 2 == 1 => other = swaps[level]
            held := order[other]
            order[other] = order[level]
            order[level] = held
            swaps[level] += 1
            level = 1

            flips := count_flips(order, pile)
            most = max(most, flips)
            total += flips
        } else {
            swaps[level] = 0
            level += 1
        }
    }
    print size as string + " " + most as string + " " + total as string
}

fun main() {
    for size in 7...LARGEST => survey(size)
}
