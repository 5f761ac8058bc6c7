class Button {
    action: (int -> int)
}

fun double(n: int): int -> n * 2

fun negate(n: int): int -> -n

fun pick(doubling: bool): (int -> int) {
    if doubling => return double
    return negate
}

fun twice(f: (int -> int), n: int): int -> f(f(n))

fun nothing() => return

fun names(): [string] -> ["a"]

fun consume(n: int, flag: bool) => print n

fun main() {
    f := double
    print f(4) // expect: 8
    f = negate
    print [f(4), twice(double, 3), pick(true)(5), {op: negate}["op"](1)] // expect: [-4, 12, 10, -1]
    button := Button!{action: double}
    print button.action(21) // expect: 42
    n := 1
    for i in 0..20 => n = [double, negate][i % 2](n)
    print n // expect: 1024
    g: (int, bool) = consume
    g(7, true) // expect: 7

    print double // expect: (int -> int)
    print nothing // expect: ()
    print names // expect: (-> [string])
    print g // expect: (int, bool)
    print [twice] // expect: [((int -> int), int -> int)]
}
