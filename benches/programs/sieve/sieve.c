#include <stdbool.h>
#include <stdio.h>

enum { ROUNDS = 160, STRIDE = 10000 };

static long count_primes(bool *is_prime, long limit) {
    for (long i = 2; i <= limit; i++) is_prime[i] = true;
    for (long n = 2; n * n <= limit; n++) {
        if (is_prime[n]) {
            for (long multiple = n * n; multiple <= limit; multiple += n) is_prime[multiple] = false;
        }
    }
    long count = 0;
    for (long candidate = 2; candidate <= limit; candidate++) {
        if (is_prime[candidate]) count++;
    }
    return count;
}

int main(void) {
    static bool flags[ROUNDS * STRIDE + 1];
    long total = 0;
    for (long round = 1; round <= ROUNDS; round++) total += count_primes(flags, round * STRIDE);
    printf("%ld\n", total);
}
