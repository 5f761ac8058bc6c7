// The second read of `a.x` is the first, and what is stored is not loaded again. A store through `b` may change `a`.
class Cell { x: int }

fun f(a: Cell, b: Cell): int {
    twice := a.x + a.x
    b.x = twice
    return b.x + a.x
}

fun main() => print f(Cell{x: 1}, Cell{})
