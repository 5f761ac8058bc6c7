class Gauge {
    level: int
    on_change: (int)

    fun raiser(): (int) -> fun (by: int) {
        self.level += by
        if self.on_change != none => self.on_change(self.level)
    }
}

fun curried(a: int): (int -> (int -> int)) -> fun (b: int): (int -> int) -> fun (c: int): int -> a * 100 + b * 10 + c

fun main() {
    print curried(1)(2)(3) // expect: 123

    fib: (int -> int)
    fib = fun (n: int): int {
        if n < 2 => return n
        return fib(n - 1) + fib(n - 2)
    }
    print fib(15) // expect: 610

    seen: [int]
    gauge := Gauge{on_change: fun (level: int) => push(seen, level)}
    raise := gauge.raiser()
    for i in 1...8 => raise(i)
    print seen // expect: [1, 3, 6, 10, 15, 21, 28, 36]
}
