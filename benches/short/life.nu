// Conway's Life on a small torus: a script long enough for the JIT to pay for itself.

SIZE := 32

fun neighbours(board: [[bool]], row: int, column: int): int {
    count := 0
    for down in -1...1 {
        for across in -1...1 {
            if board[(row + down + SIZE) % SIZE][(column + across + SIZE) % SIZE] => count += 1
        }
    }
    return count - board[row][column] as int
}

fun board_of(is_alive: (int, int -> bool)): [[bool]] {
    board: [[bool]]
    for row in 0..SIZE {
        cells: [bool]
        for column in 0..SIZE => push(cells, is_alive(row, column))
        push(board, cells)
    }
    return board
}

fun next(board: [[bool]]): [[bool]] {
    return board_of(fun (row: int, column: int): bool {
        count := neighbours(board, row, column)
        return count == 3 or (count == 2 and board[row][column])
    })
}

fun main() {
    board := board_of(fun (row: int, column: int): bool -> (row * row + column * 5 + row * column) % 7 < 3)
    for generation in 0..120 => board = next(board)
    alive := 0
    for cells in board {
        for cell in cells => alive += cell as int
    }
    print alive
}
