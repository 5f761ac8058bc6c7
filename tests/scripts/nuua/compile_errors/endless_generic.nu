fun deeper<T>(x: T) => deeper([x]) // compile error: ever larger

fun main() => deeper(1)
