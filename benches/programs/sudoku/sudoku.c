#include <stdbool.h>
#include <stdio.h>

enum { PUZZLES = 30, ERASURES = 75 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static bool fits(const int *board, int row, int column, int digit) {
    for (int i = 0; i < 9; i++) {
        if (board[row * 9 + i] == digit || board[i * 9 + column] == digit) return false;
    }
    int corner = (row - row % 3) * 9 + column - column % 3;
    for (int y = 0; y < 3; y++) {
        for (int x = 0; x < 3; x++) {
            if (board[corner + y * 9 + x] == digit) return false;
        }
    }
    return true;
}

static long solutions(int *board, int cell) {
    while (cell < 81 && board[cell] != 0) cell++;
    if (cell == 81) return 1;
    long count = 0;
    for (int digit = 1; digit <= 9; digit++) {
        if (fits(board, cell / 9, cell % 9, digit)) {
            board[cell] = digit;
            count += solutions(board, cell + 1);
            board[cell] = 0;
        }
    }
    return count;
}

int main(void) {
    int board[81];
    long total = 0;
    for (int puzzle = 0; puzzle < PUZZLES; puzzle++) {
        for (int cell = 0; cell < 81; cell++) board[cell] = (cell / 9 * 3 + cell / 27 + cell + puzzle) % 9 + 1;
        for (int i = 0; i < ERASURES; i++) board[random_below(81)] = 0;
        total += solutions(board, 0);
    }
    printf("%ld\n", total);
}
