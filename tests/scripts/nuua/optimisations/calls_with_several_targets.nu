// One call meets more and more functions: one, a few that are all inlined, and then too many.
fun apply(g: (int -> int), n: int): int {
    n = g(n)
    return n + 1
}

fun scaler(k: int): (int -> int) -> fun (n: int): int -> n * k

fun main() {
    calls := 0
    functions := [scaler(2), fun (n: int): int -> n - 3, scaler(5), fun (n: int): int -> (calls += n)]
    push(functions, fun (n: int): int -> apply(scaler(3), n))
    push(functions, fun (n: int): int -> -n)
    for count in 1...6 {
        total := 0
        for i in 0..24 => total += apply(functions[i % count], i)
        print total
    }
}

// expect: 576
// expect: 396
// expect: 760
// expect: 755
// expect: 1141
// expect: 1110
