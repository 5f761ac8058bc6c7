fun negated<T>(x: T): T -> -x // compile error: string

fun same<T>(a: T, b: T): bool -> a == b

fun main() {
    print negated(1)
    print negated("text")
    print same(1, 2.0) // compile error: float
}
