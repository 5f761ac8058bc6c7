// needs: osr
class Pen {
    marks: string

    fun draw(count: int) => self.marks += "-" * count
    fun draw(text: string) => self.marks += text
    fun draw() => self.draw(".")
}

fun kind(): string -> "nothing"
fun kind(x: int): string -> "int"
fun kind(x: float): string -> "float"
fun kind(x: [int]): string -> "ints"
fun kind(x: Pen): string -> "pen"
fun kind(x: int, y: int): string -> "two"
fun kind<T>(x: T): string -> "other"

fun main() {
    pen := Pen{}
    print [kind(), kind(1), kind(1.0), kind([1]), kind(pen), kind(1, 2)] // expect: [nothing, int, float, ints, pen, two]
    print [kind("s"), kind([1.0]), kind(true)] // expect: [other, other, other]
    for i in 0..8 {
        pen.draw(i % 3)
        pen.draw("o")
    }
    pen.draw()
    print pen.marks // expect: o-o--oo-o--oo-o.
}
