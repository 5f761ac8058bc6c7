// needs: osr
use "list"

class Cell {
    value: int
}

fun main() {
    numbers := 1...10
    twin := copy(numbers)
    reverse(twin)
    print twin // expect: [10, 9, 8, 7, 6, 5, 4, 3, 2, 1]
    letters := ["a", "b", "c"]
    reverse(letters)
    print letters // expect: [c, b, a]
    print map(numbers, fun (n: int): string -> "x" * (n % 3))[:4] // expect: [x, xx, , x]
    print filter(numbers, fun (n: int): bool -> n % 3 == 0) // expect: [3, 6, 9]
    print fold(numbers, ">", fun (so_far: string, n: int): string -> so_far + n as string) // expect: >12345678910
    print [sum(numbers) as float, sum([0.5, 0.25])] // expect: [55.000000, 0.750000]
    print [index_of(numbers, 9), index_of(numbers, 0), index_of(letters * 2, "a")] // expect: [8, -1, 2]

    cell := Cell{}
    print [index_of([Cell{}, cell], cell), index_of([[1], [2]], [2])] // expect: [1, 1]
    copy([cell])[0].value = 5
    print cell.value // expect: 5

    empty: [float]
    reverse(empty)
    sort(empty)
    print [sum(empty), fold(empty, 1.0, fun (a: float, b: float): float -> a * b)] // expect: [0.000000, 1.000000]
}
