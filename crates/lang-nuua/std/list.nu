// Working with lists.

export fun list_int_sum(numbers: [int]): int {
    total := 0
    for number in numbers => total += number
    return total
}

export fun list_float_sum(numbers: [float]): float {
    total := 0.0
    for number in numbers => total += number
    return total
}

// Replaces each element with what `change` makes of it.
export fun list_int_map(numbers: [int], change: (int -> int)) {
    for number, index in numbers => numbers[index] = change(number)
}

export fun list_float_map(numbers: [float], change: (float -> float)) {
    for number, index in numbers => numbers[index] = change(number)
}
