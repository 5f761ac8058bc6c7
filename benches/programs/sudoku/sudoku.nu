// Counts the solutions of sudokus by backtracking: loops of nine and of three, which often end early.

PUZZLES := 30
ERASURES := 75

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

fun fits(board: [int], row: int, column: int, digit: int): bool {
    for i in 0..9 {
        if board[row * 9 + i] == digit or board[i * 9 + column] == digit => return false
    }
    corner := (row - row % 3) * 9 + column - column % 3
    for y in 0..3 {
        for x in 0..3 {
            if board[corner + y * 9 + x] == digit => return false
        }
    }
    return true
}

fun solutions(board: [int], cell: int): int {
    while cell < 81 and board[cell] != 0 => cell += 1
    if cell == 81 => return 1
    count := 0
    for digit in 1...9 {
        if fits(board, div(cell, 9), cell % 9, digit) {
            board[cell] = digit
            count += solutions(board, cell + 1)
            board[cell] = 0
        }
    }
    return count
}

fun main() {
    board := [0] * 81
    total := 0
    for puzzle in 0..PUZZLES {
        for cell in 0..81 => board[cell] = (div(cell, 9) * 3 + div(cell, 27) + cell + puzzle) % 9 + 1
        for i in 0..ERASURES => board[random(81)] = 0
        total += solutions(board, 0)
    }
    print total
}
