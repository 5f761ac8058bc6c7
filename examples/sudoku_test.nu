// Tests of the Sudoku solver. Each function whose name starts with `test_` is one.
//
//     fourge test examples/sudoku_test.nu

use sort from "list"
use parse_grid from "sudoku"

// A puzzle that starts with these cells, and is empty from there on.
fun puzzle(start: string): string -> start + "." * (81 - len(start))

fun assert_has_each_digit(digits: [int]) {
    sort(digits)
    assert(digits == (1...9), "expected each digit once, but found " + digits as string)
}

fun test_fills_every_row_and_column() {
    grid := parse_grid(puzzle(""))
    assert(grid.solve())
    for row in grid.digits / 9 => assert_has_each_digit(row)
    for column in 0..9 => assert_has_each_digit(grid.digits[column::9])
}

fun test_keeps_the_given_digits() {
    grid := parse_grid(puzzle("9.7"))
    assert(grid.solve())
    assert(grid.digits[0] == 9 and grid.digits[2] == 7)
}

fun test_finds_no_solution_where_there_is_none() {
    grid := parse_grid(puzzle("12345678." + "........9"))
    assert(!grid.solve())
}

fun test_refuses_bad_puzzles() {
    for text in ["123", puzzle("x"), puzzle("5.5")] => assert(parse_grid(text) == none, "accepted " + text)
}
