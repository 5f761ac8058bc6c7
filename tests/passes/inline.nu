// A method and a known closure both disappear into their caller.
class Counter {
    step: int
    fun next(n: int): int -> n + self.step
}

fun twice(g: (int -> int), n: int): int -> g(g(n))

fun f(counter: Counter, n: int): int -> twice(fun (x: int): int -> x * 3, counter.next(n))

fun main() => print f(Counter{step: 2}, 1)
