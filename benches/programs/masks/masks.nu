// Queries over the columns of a table: comparisons kept as a list of bools, then a count, a sum and a maximum under it.

ROWS := 8000
QUERIES := 30_000

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

fun select(chosen: [bool], ages: [int], low: int, high: int) {
    for age, i in ages => chosen[i] = age >= low and age < high
}

fun summarise(chosen: [bool], incomes: [int]): int {
    count := 0
    total := 0
    highest := 0
    for income, i in incomes {
        if chosen[i] {
            count += 1
            total += income
            highest = max(highest, income)
        }
    }
    return count + total + highest
}

fun main() {
    ages: [int]
    incomes: [int]
    for i in 0..ROWS {
        push(ages, random(100))
        push(incomes, random(100_000))
    }
    chosen := [false] * ROWS
    checksum := 0
    for query in 0..QUERIES {
        low := random(90)
        select(chosen, ages, low, low + 10)
        checksum += summarise(chosen, incomes)
    }
    print checksum
}
