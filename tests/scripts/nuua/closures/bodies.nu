fun apply(f: (int -> int), n: int): int -> f(n)

fun main() {
    k := 10
    by_expression := fun (x: int): int -> x + k
    by_statement := fun (x: int): int => return x * k
    by_block := fun (x: int): int {
        if x < 0 => return -k
        return k
    }
    print [by_expression(1), by_statement(2), by_block(-3)] // expect: [11, 20, -10]
    print apply(fun (x: int): int {
        doubled := x * 2
        return doubled + k
    }, 4) // expect: 18
    print (fun (): string -> "at once")() // expect: at once
    print by_block // expect: (int -> int)
}
