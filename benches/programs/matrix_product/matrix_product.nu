// Powers of a matrix by the textbook triple loop: indexing into lists of lists.

SIZE := 200
PRODUCTS := 26

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

fun random_matrix(size: int): [[float]] {
    matrix: [[float]]
    for i in 0..size {
        row: [float]
        for j in 0..size => push(row, random(2001) / (1000 * size))
        push(matrix, row)
    }
    return matrix
}

fun multiply(a: [[float]], b: [[float]]): [[float]] {
    size := len(a)
    product: [[float]]
    for i in 0..size {
        row := [0.0] * size
        for j in 0..size {
            total := 0.0
            for k in 0..size => total += a[i][k] * b[k][j]
            row[j] = total
        }
        push(product, row)
    }
    return product
}

fun main() {
    base := random_matrix(SIZE)
    power := base
    for round in 0..PRODUCTS => power = multiply(power, base)
    trace := 0.0
    for i in 0..SIZE => trace += power[i][i]
    print fixed(1000.0 * trace, 6)
}
