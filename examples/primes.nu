// Counts the primes below a limit, by trial division.
//
// `is_prime` gets hot within the first few thousand numbers. To see it go native, and what that buys:
//
//     fourge run --trace-jit --stats examples/primes.nu
//     fourge run --jit off examples/primes.nu

fun is_prime(n: int): bool {
    if n < 4 => return n > 1
    if n % 2 == 0 => return false
    divisor := 3
    while divisor * divisor <= n {
        if n % divisor == 0 => return false
        divisor += 2
    }
    return true
}

fun main() {
    limit := 4_000_000
    count := 0
    largest := 0
    for n in 0..limit {
        if is_prime(n) {
            count += 1
            largest = n
        }
    }
    print count as string + " primes below " + limit as string + ", the largest " + largest as string
}
