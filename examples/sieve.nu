// The sieve of Eratosthenes, for ever larger limits.

fun count_primes(limit: int): int {
    composite := [false] * (limit + 1)
    count := 0
    for n in 2...limit {
        if composite[n] => continue
        count += 1
        multiple := n * n
        while multiple <= limit {
            composite[multiple] = true
            multiple += n
        }
    }
    return count
}

fun main() {
    for millions in 1...10 {
        print count_primes(millions * 1_000_000) as string + " primes up to " + millions as string + " million"
    }
}
