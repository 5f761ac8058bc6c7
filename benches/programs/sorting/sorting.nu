// Quicksort and merge sort of random integers: unpredictable branches, swaps and recursion.

COUNT := 200_000
ROUNDS := 6

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

fun random_list(count: int): [int] {
    items: [int]
    for i in 0..count => push(items, random(1_000_000))
    return items
}

fun quicksort(items: [int], low: int, high: int) {
    if low >= high => return
    pivot := items[div(low + high, 2)]
    left := low
    right := high
    while left <= right {
        while items[left] < pivot => left += 1
        while items[right] > pivot => right -= 1
        if left <= right {
            held := items[left]
            items[left] = items[right]
            items[right] = held
            left += 1
            right -= 1
        }
    }
    quicksort(items, low, right)
    quicksort(items, left, high)
}

fun merge_sort(items: [int], spare: [int], low: int, high: int) {
    if low >= high => return
    middle := div(low + high, 2)
    merge_sort(items, spare, low, middle)
    merge_sort(items, spare, middle + 1, high)
    for i in low...high => spare[i] = items[i]
    left := low
    right := middle + 1
    for i in low...high {
        if right > high or (left <= middle and spare[left] <= spare[right]) {
            items[i] = spare[left]
            left += 1
        } else {
            items[i] = spare[right]
            right += 1
        }
    }
}

fun checksum(items: [int]): int {
    total := 0
    for item, i in items => total += item * (i % 100)
    return total
}

fun main() {
    spare := [0] * COUNT
    for round in 0..ROUNDS {
        first := random_list(COUNT)
        second := random_list(COUNT)
        quicksort(first, 0, COUNT - 1)
        merge_sort(second, spare, 0, COUNT - 1)
        print checksum(first) - checksum(second)
    }
}
