fun noted(log: [int], n: int): int {
    push(log, n)
    return n
}

fun digits(a: int, b: int, c: int): int {
    a = a * 10 + b
    return a * 10 + c
}

// More of each kind than any calling convention has registers for.
fun many(a: int, b: float, c: int, d: float, e: int, f: float, g: int, h: float, i: int, j: float, k: int, l: float, m: int, n: float, o: string, p: float, q: bool, r: float, s: [int], t: float): string {
    return [a, c, e, g, i, k, m] as string + (b + d + f + h + j + l + n + p + r - t) as string + o + q as string + s as string
}

fun main() {
    log: [int]
    print digits(noted(log, 1), noted(log, 2), noted(log, 3)) // expect: 123
    print log // expect: [1, 2, 3]
    n := 4
    print [digits(n, digits(0, 0, n), n), n] // expect: [444, 4]
    text := ""
    for pass in 0..10 => text = many(pass, 1.0, 2, 2.0, 3, 4.0, 4, 8.0, 5, 16.0, 6, 32.0, 7, 64.0, "x", 128.0, true, 256.0, [8], 0.5)
    print text // expect: [9, 2, 3, 4, 5, 6, 7]510.500000xtrue[8]
}
