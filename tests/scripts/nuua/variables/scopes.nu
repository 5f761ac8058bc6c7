fun twice(n: int): int -> n * 2

fun main() {
    x: int = 1
    if true {
        x := x + 2
        print x // expect: 3
        if true {
            x := "inner"
            print x // expect: inner
        }
        x = 4
    }
    print x // expect: 1
    if true => x = 5
    for x in 0..1 => print x // expect: 0
    print x // expect: 5
    twice := twice(x)
    print twice // expect: 10
}
