#include <stdio.h>

enum { ROWS = 8000, QUERIES = 30000 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

// Bytes and no branches: gcc does not vectorise loads of `bool`.
static unsigned char chosen[ROWS];
static long ages[ROWS], incomes[ROWS];

static void choose(long low, long high) {
    for (int i = 0; i < ROWS; i++) chosen[i] = (ages[i] >= low) & (ages[i] < high);
}

static long summarise(void) {
    long count = 0, total = 0, highest = 0;
    for (int i = 0; i < ROWS; i++) {
        long income = incomes[i] & -(long)chosen[i];
        count += chosen[i];
        total += income;
        highest = income > highest ? income : highest;
    }
    return count + total + highest;
}

int main(void) {
    for (int i = 0; i < ROWS; i++) {
        ages[i] = random_below(100);
        incomes[i] = random_below(100000);
    }
    long checksum = 0;
    for (int query = 0; query < QUERIES; query++) {
        long low = random_below(90);
        choose(low, low + 10);
        checksum += summarise();
    }
    printf("%ld\n", checksum);
}
