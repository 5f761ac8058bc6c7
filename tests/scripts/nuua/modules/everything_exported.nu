use "lib/shapes"

fun helper(): string -> "my own"

fun main() {
    print Square!{side: 3}.area() // expect: 9
    print unit() // expect: Square!{side: 1}
    print helper() // expect: my own
}
