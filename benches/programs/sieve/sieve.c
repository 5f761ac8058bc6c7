#include <stdio.h>

enum { ROUNDS = 160, STRIDE = 10000 };

// Bytes, since gcc does not vectorise loads of `bool`.
static long count_primes(unsigned char *is_prime, long limit) {
    for (long i = 2; i <= limit; i++) is_prime[i] = 1;
    for (long n = 2; n * n <= limit; n++) {
        if (is_prime[n]) {
            for (long multiple = n * n; multiple <= limit; multiple += n) is_prime[multiple] = 0;
        }
    }
    long count = 0;
    for (long candidate = 2; candidate <= limit; candidate++) count += is_prime[candidate];
    return count;
}

int main(void) {
    static unsigned char flags[ROUNDS * STRIDE + 1];
    long total = 0;
    for (long round = 1; round <= ROUNDS; round++) total += count_primes(flags, round * STRIDE);
    printf("%ld\n", total);
}
