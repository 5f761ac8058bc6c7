fun depth(n: int): int {
    if n == 0 => return 0
    return depth(n - 1) + 1
}

fun sum(n: int, x: float, label: string): float {
    if n == 0 => return x + len(label) as float
    below := sum(n - 1, x, label)
    return below + n as float * x
}

fun main() {
    print depth(100000) // expect: 100000
    print sum(100000, 0.5, "abc") // expect: 2500025003.500000
}
