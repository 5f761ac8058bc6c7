// The sieve of Eratosthenes, up to ever higher limits: strided stores into a long list of flags.

ROUNDS := 160
STRIDE := 10_000

fun count_primes(is_prime: [bool], limit: int): int {
    for i in 2...limit => is_prime[i] = true
    n := 2
    while n * n <= limit {
        if is_prime[n] {
            multiple := n * n
            while multiple <= limit {
                is_prime[multiple] = false
                multiple += n
            }
        }
        n += 1
    }
    count := 0
    for candidate in 2...limit {
        if is_prime[candidate] => count += 1
    }
    return count
}

fun main() {
    flags := [false] * (ROUNDS * STRIDE + 1)
    total := 0
    for round in 1...ROUNDS => total += count_primes(flags, round * STRIDE)
    print total
}
