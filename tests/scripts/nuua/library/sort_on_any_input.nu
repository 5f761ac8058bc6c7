// skip: gc-stress
use "list"

SIZE := 1 << 15

fun check(element: (int -> int)) {
    items := map(0..SIZE, element)
    plain := copy(items)
    sort(plain)
    comparisons := 0
    sort(items, fun (a: int, b: int): bool {
        comparisons += 1
        return a < b
    })
    for i in 1..SIZE => assert(items[i - 1] <= items[i])
    print items == plain and comparisons < 2 * SIZE * 15
}

fun main() {
    check(fun (i: int): int -> i) // expect: true
    check(fun (i: int): int -> -i) // expect: true
    check(fun (i: int): int -> 7) // expect: true
    check(fun (i: int): int -> min(i, SIZE - i)) // expect: true
    check(fun (i: int): int -> i % 64) // expect: true
    check(fun (i: int): int -> i * 0x9e3779b97f4a7c15) // expect: true
}
