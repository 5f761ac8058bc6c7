// needs: osr
fun results(functions: [(-> int)]): [int] {
    all: [int]
    for f in functions => push(all, f())
    return all
}

fun main() {
    functions: [(-> int)]
    for i in 0..8 => push(functions, fun (): int -> i)
    print results(functions) // expect: [0, 1, 2, 3, 4, 5, 6, 7]

    functions = []
    for value, index in [10, 20, 30] => push(functions, fun (): int -> value += index)
    results(functions)
    print results(functions) // expect: [10, 22, 34]

    functions = []
    shared := 0
    while shared < 8 {
        own := shared
        push(functions, fun (): int -> own * 10 + shared)
        own += 1
        shared += 1
    }
    print results(functions) // expect: [18, 28, 38, 48, 58, 68, 78, 88]
}
