// A call that has always gone to one closure is inlined, three frames deep, and then meets another.
class Box {
    step: (int -> int)
    fun inner(x: int, label: string): int -> len(label) + self.step(x) * 2
    fun outer(x: int, scale: float): float -> self.inner(x, "ab" * (x % 3)) as float * scale
}

fun adder(k: int): (int -> int) -> fun (x: int): int -> x + k

fun main() {
    box := Box{step: adder(1)}
    total := 0.0
    for i in 0..300 {
        if i == 100 => box.step = adder(2)
        if i == 200 => box.step = fun (x: int): int -> [1, 2][div(x, 145)] // runtime error: out of range
        total += box.outer(i, 0.5)
        if i % 95 == 0 => print total
    }
}
// expect: 1.000000
// expect: 4752.000000
// expect: 18617.000000
// expect: 20657.000000
