#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 200, PRODUCTS = 26 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static double **new_matrix(int size) {
    double **matrix = malloc(size * sizeof *matrix);
    for (int i = 0; i < size; i++) matrix[i] = malloc(size * sizeof **matrix);
    return matrix;
}

static void free_matrix(double **matrix, int size) {
    for (int i = 0; i < size; i++) free(matrix[i]);
    free(matrix);
}

static double **random_matrix(int size) {
    double **matrix = new_matrix(size);
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) matrix[i][j] = (double)random_below(2001) / (1000 * size);
    }
    return matrix;
}

static double **multiply(double **a, double **b, int size) {
    double **product = new_matrix(size);
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
            double total = 0.0;
            for (int k = 0; k < size; k++) total += a[i][k] * b[k][j];
            product[i][j] = total;
        }
    }
    return product;
}

int main(void) {
    double **base = random_matrix(SIZE), **power = base;
    for (int round = 0; round < PRODUCTS; round++) {
        double **next = multiply(power, base, SIZE);
        if (power != base) free_matrix(power, SIZE);
        power = next;
    }
    double trace = 0.0;
    for (int i = 0; i < SIZE; i++) trace += power[i][i];
    printf("%.6f\n", 1000 * trace);
}
