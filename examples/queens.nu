// Counts the ways to place n queens so that none attacks another, and draws the first.

use copy from "list"

class Search {
    size: int
    // The column of the queen in each row filled so far.
    queens: [int]
    first: [int]
    solutions: int

    // Each bit of the three masks is a square of this row that a queen above attacks.
    fun place(row: int, columns: int, left: int, right: int) {
        if row == self.size {
            if self.solutions == 0 => self.first = copy(self.queens)
            self.solutions += 1
            return
        }
        attacked := columns | left | right
        for column in 0..self.size {
            square := 1 << column
            if attacked & square != 0 => continue
            self.queens[row] = column
            self.place(row + 1, columns | square, (left | square) << 1, (right | square) >> 1)
        }
    }
}

fun main() {
    size := 12
    search := Search{size: size, queens: [0] * size}
    search.place(0, 0, 0, 0)
    for column in search.first => print ". " * column + "Q" + " ." * (size - column - 1)
    print search.solutions as string + " solutions"
}
