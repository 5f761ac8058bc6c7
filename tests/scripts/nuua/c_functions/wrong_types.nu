class Point {}

extern "libc.so.6" fun isalpha(c: i32): bool // compile error: cannot return `bool`
extern "libc.so.6" fun free(p: Point) // compile error: cannot take `Point`
extern "libc.so.6" fun calloc(n: int, size: int): [int] // compile error: cannot return `[int]`
extern "libc.so.6" fun pipe(ends: [i32]) // compile error: cannot take `[i32]`
extern "libc.so.6" fun labs(n: int): int

fun narrow(n: i32) {} // compile error: unknown type `i32`

fun main() => labs(1.0) // compile error: expected `int`, found `float`
