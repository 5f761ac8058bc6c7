// Multiplies two square matrices, kept as lists of rows.

fun matrix(size: int, entry: (int, int -> float)): [[float]] {
    rows: [[float]]
    for i in 0..size {
        row: [float]
        for j in 0..size => push(row, entry(i, j))
        push(rows, row)
    }
    return rows
}

fun multiply(a: [[float]], b: [[float]]): [[float]] {
    size := len(a)
    product: [[float]]
    for left in a {
        row := [0.0] * size
        for k in 0..size {
            factor := left[k]
            right := b[k]
            for j in 0..size => row[j] += factor * right[j]
        }
        push(product, row)
    }
    return product
}

fun trace(m: [[float]]): float {
    sum := 0.0
    for row, i in m => sum += row[i]
    return sum
}

fun main() {
    size := 500
    hilbert := matrix(size, fun (i: int, j: int): float -> 1 / (i + j + 1))
    ripple := matrix(size, fun (i: int, j: int): float -> (i * j % 7 + 1) as float)
    product := multiply(hilbert, ripple)
    print "trace " + trace(product) as string
    print "corner " + product[0][size - 1] as string
}
