// Numbers pushed through a chain of closures, each of which changes, drops or passes on what it is given.

PIPELINES := 300
NUMBERS := 100_000

fun mapping(change: (int -> int), next: (int)): (int) {
    return fun (n: int) => next(change(n))
}

fun keeping(accepts: (int -> bool), next: (int)): (int) {
    return fun (n: int) {
        if accepts(n) => next(n)
    }
}

fun differences(next: (int)): (int) {
    previous := 0
    return fun (n: int) {
        next(abs(n - previous))
        previous = n
    }
}

fun run(offset: int): int {
    total := 0
    sink := fun (n: int) => total += n
    sink = mapping(fun (n: int): int -> n % 1000, sink)
    sink = differences(sink)
    sink = keeping(fun (n: int): bool -> n % 8 != 0, sink)
    sink = mapping(fun (n: int): int -> n * 3 + offset, sink)
    for n in 0..NUMBERS => sink(n)
    return total
}

fun main() {
    total := 0
    for offset in 0..PIPELINES => total += run(offset)
    print total
}
