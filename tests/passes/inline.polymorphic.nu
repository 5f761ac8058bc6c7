// The call has gone to two functions. A branch finds the first, and a guard makes sure of the second.
fun f(g: (int -> int), n: int): int -> g(n)

fun main() {
    k := 3
    print f(fun (n: int): int -> n + 1, 1)
    print f(fun (n: int): int -> n * k, 2)
}
