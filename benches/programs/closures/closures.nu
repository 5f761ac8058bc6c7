// Functions that make, combine and take functions: captured variables, indirect calls, map, filter and fold.

use map, filter, fold from "list"

ROUNDS := 90_000
LENGTH := 200

fun adder(amount: int): (int -> int) -> fun (n: int): int -> n + amount

fun scaler(factor: int): (int -> int) -> fun (n: int): int -> n * factor % 10_007

fun compose(first: (int -> int), second: (int -> int)): (int -> int) {
    return fun (n: int): int -> second(first(n))
}

fun accumulator(): (int -> int) {
    total := 0
    return fun (n: int): int {
        total += n
        return total
    }
}

fun main() {
    numbers := 1...LENGTH
    checksum := 0
    for round in 0..ROUNDS {
        scramble := compose(adder(round % 1000), scaler(round % 89 + 2))
        divisor := round % 3 + 2
        kept := filter(map(numbers, scramble), fun (n: int): bool -> n % divisor != 0)
        running := map(kept, accumulator())
        checksum += fold(running, 0, fun (total: int, n: int): int -> total + n) % 1_000_003
    }
    print checksum
}
