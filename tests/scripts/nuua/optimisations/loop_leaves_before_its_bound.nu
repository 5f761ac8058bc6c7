// Guards before a loop may fail where the loop itself never would.
class Cell { value: int }

fun first_negative(l: [int], limit: int): int {
    for i in 0..limit => if l[i] < 0 => return i
    return -1
}

fun sum_until(l: [int], table: [int], k: int, extra: Cell): int {
    total := 0
    for x in l {
        if x < 0 => break
        total += table[k]
        if x > 1000 => total += extra.value
    }
    return total
}

fun count_to_the_end(start: int): int {
    count := 0
    for i in start...9223372036854775807 => count += 1
    return count
}

fun main() {
    l := 0..40
    l[30] = -1
    found := 0
    for round in 0..20 => found += first_negative(l, 35 + round)
    print found // expect: 600
    for round in 0..20 => found += sum_until(l, [2], 0, none) + sum_until([-1], [2], 5, none)
    print found // expect: 1800
    print count_to_the_end(9223372036854775807 - 99) // expect: 100
}
