// Working with lists.

export fun sort(list: [int]) = list_sort
export fun sort(list: [float]) = list_sort
export fun sort(list: [string]) = list_sort
export fun sort(list: [bool]) = list_sort

// A stable merge sort. It works on copies that `less` cannot reach, and no index depends on its being consistent, so
// whatever `less` does, the list ends up with the elements that it began with.
export fun sort<T>(list: [T], less: (T, T -> bool)) {
    count := len(list)
    // Halving the length gives short runs that merge in pairs of nearly equal size.
    width := count
    while width > 8 => width = (width + 1) >> 1
    sorted := list[:]
    sort_runs(sorted, width, less)
    if width < count {
        spare := sorted[:]
        while width < count {
            merged := spare
            merge_runs(sorted, merged, width, less)
            spare = sorted
            sorted = merged
            width *= 2
        }
    }
    overwrite(list, sorted)
}

// Sorts each run of `width` elements by insertion.
fun sort_runs<T>(list: [T], width: int, less: (T, T -> bool)) {
    low := 0
    for next in 1..len(list) {
        if next == low + width => low = next
        element := list[next]
        hole := next
        while hole > low {
            before := list[hole - 1]
            if !less(element, before) => break
            list[hole] = before
            hole -= 1
        }
        list[hole] = element
    }
}

// Merges each two runs of `width` elements into one, at the same place in `target`.
fun merge_runs<T>(source: [T], target: [T], width: int, less: (T, T -> bool)) {
    count := len(source)
    out := 0
    while out < count {
        left := out
        middle := min(left + width, count)
        right := middle
        end := min(middle + width, count)
        // Runs that are in order already are only copied.
        if middle < end and less(source[middle], source[middle - 1]) {
            a := source[left]
            b := source[right]
            while true {
                if less(b, a) {
                    target[out] = b
                    out += 1
                    right += 1
                    if right == end => break
                    b = source[right]
                } else {
                    target[out] = a
                    out += 1
                    left += 1
                    if left == middle => break
                    a = source[left]
                }
            }
        }
        for index in left..middle => target[out + index - left] = source[index]
        for index in right..end => target[index] = source[index]
        out = end
    }
}

fun overwrite<T>(list: [T], elements: [T]) {
    while len(list) > len(elements) => pop(list)
    while len(list) < len(elements) => push(list, elements[0])
    for element, index in elements => list[index] = element
}

export fun reverse<T>(list: [T]) {
    last := len(list) - 1
    for index in 0..len(list) >> 1 {
        element := list[index]
        list[index] = list[last - index]
        list[last - index] = element
    }
}

export fun copy<T>(list: [T]): [T] -> list[:]

export fun map<T, U>(list: [T], change: (T -> U)): [U] {
    changed: [U]
    for element in list => push(changed, change(element))
    return changed
}

export fun filter<T>(list: [T], keep: (T -> bool)): [T] {
    kept: [T]
    for element in list {
        if keep(element) => push(kept, element)
    }
    return kept
}

export fun fold<T, U>(list: [T], start: U, combine: (U, T -> U)): U {
    so_far := start
    for element in list => so_far = combine(so_far, element)
    return so_far
}

export fun index_of<T>(list: [T], value: T): int {
    for element, index in list {
        if element == value => return index
    }
    return -1
}

export fun sum(numbers: [int]): int {
    total := 0
    for number in numbers => total += number
    return total
}

export fun sum(numbers: [float]): float {
    total := 0.0
    for number in numbers => total += number
    return total
}

export fun list_int_sum(numbers: [int]): int -> sum(numbers)
export fun list_float_sum(numbers: [float]): float -> sum(numbers)

// Replaces each element with what `change` makes of it.
export fun list_int_map(numbers: [int], change: (int -> int)) {
    for number, index in numbers => numbers[index] = change(number)
}

export fun list_float_map(numbers: [float], change: (float -> float)) {
    for number, index in numbers => numbers[index] = change(number)
}
