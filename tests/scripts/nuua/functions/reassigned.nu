fun step(n: int): int -> n + 1

fun leap(n: int): int -> n + 100

fun advance(n: int): int -> step(n)

fun main() {
    before := step
    n := 0
    for i in 0..40 {
        if i == 30 => step = leap
        n = advance(n)
    }
    print [n, before(0), step(0)] // expect: [1030, 1, 100]
}
