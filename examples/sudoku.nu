// Solves a Sudoku by backtracking, always trying the cell with the fewest candidates first.
//
//     fourge examples/sudoku.nu [PUZZLE]
//
// A puzzle is 81 characters, row by row, with a dot or a zero for each empty cell.

use write_error from "io"
use popcount from "math"
use find, join from "string"

PUZZLE := "365..7.4." + "..4..2.9." + "......8.." +
    ".7.....82" + ".46...7.." + "2..6...15" +
    "...2....." + ".3..1...." + "..83.4..."

// A set of digits has bit 1 for the digit 1, and so on up to bit 9.
ALL_DIGITS := 0b11_1111_1110

fun row_of(cell: int): int -> div(cell, 9)
fun column_of(cell: int): int -> cell % 9
fun box_of(cell: int): int -> div(cell, 27) * 3 + div(cell % 9, 3)

export class Grid {
    // Zero stands for an empty cell.
    digits: [int]
    // The set of digits in each row, column and box.
    rows: [int]
    columns: [int]
    boxes: [int]

    fun candidates(cell: int): int {
        return ALL_DIGITS & ~(self.rows[row_of(cell)] | self.columns[column_of(cell)] | self.boxes[box_of(cell)])
    }

    fun allows(cell: int, digit: int): bool -> self.candidates(cell) & (1 << digit) != 0

    // Writes the digit in an empty cell, or rubs it out again.
    fun toggle(cell: int, digit: int) {
        self.digits[cell] ^= digit
        self.rows[row_of(cell)] ^= 1 << digit
        self.columns[column_of(cell)] ^= 1 << digit
        self.boxes[box_of(cell)] ^= 1 << digit
    }

    // The empty cell with the fewest candidates, or -1 if the grid is full.
    fun tightest_cell(): int {
        tightest := -1
        fewest := 10
        for digit, cell in self.digits {
            if digit != 0 => continue
            count := popcount(self.candidates(cell))
            if count <= 1 => return cell
            if count < fewest {
                tightest = cell
                fewest = count
            }
        }
        return tightest
    }

    // Fills the grid, or leaves it as it was if that cannot be done.
    fun solve(): bool {
        cell := self.tightest_cell()
        if cell < 0 => return true
        for digit in 1...9 {
            if !self.allows(cell, digit) => continue
            self.toggle(cell, digit)
            if self.solve() => return true
            self.toggle(cell, digit)
        }
        return false
    }

    fun show() {
        for row, index in self.digits / 9 {
            if index == 3 or index == 6 => print "------+-------+------"
            groups: [string]
            for group in row / 3 => push(groups, symbol(group[0]) + " " + symbol(group[1]) + " " + symbol(group[2]))
            print join(groups, " | ")
        }
    }
}

fun symbol(digit: int): string -> ".123456789"[digit]

// Gives `none` unless the text is 81 cells whose digits do not clash.
export fun parse_grid(text: string): Grid {
    if len(text) != 81 => return none
    grid := Grid{digits: [0] * 81, rows: [0] * 9, columns: [0] * 9, boxes: [0] * 9}
    for character, cell in text {
        if character == "." or character == "0" => continue
        digit := find("0123456789", character)
        if digit < 0 or !grid.allows(cell, digit) => return none
        grid.toggle(cell, digit)
    }
    return grid
}

fun main(argv: [string]): int {
    text := PUZZLE
    if len(argv) > 2 => text = argv[2]
    grid := parse_grid(text)
    if grid == none {
        write_error("a puzzle is 81 digits or dots, with no digit twice in a row, column or box\n")
        return 2
    }
    grid.show()
    print
    if !grid.solve() {
        print "This puzzle has no solution."
        return 1
    }
    grid.show()
    return 0
}
