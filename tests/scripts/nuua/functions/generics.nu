// needs: osr
class Cell {
    value: int
}

fun first<T>(items: [T]): T -> items[0]

fun doubled<T>(x: T): T -> x + x

fun zero<T>(like: T): T {
    nothing: T
    return nothing
}

fun inverted<K, V>(table: {K: V}): {V: K} {
    result: {V: K}
    for value, key in table => result[value] = key
    return result
}

fun repeated<T>(f: (T -> T), times: int): (T -> T) {
    if times == 1 => return f
    rest := repeated(f, times - 1)
    return fun (x: T): T -> f(rest(x))
}

fun main() {
    print first([1, 2]) as string + first(["a"]) + first([[0.5]]) as string // expect: 1a[0.500000]
    print first([Cell{value: 3}]).value // expect: 3
    print doubled("ab") + doubled([1]) as string // expect: abab[1, 1]
    print zero(5) as string + zero([1]) as string + zero(true) as string // expect: 0[]false
    print inverted(inverted({a: 1, b: 2}) + {3: "c"}) // expect: {a: 1, b: 2, c: 3}
    print repeated(fun (s: string): string -> s + "!", 8)("go") // expect: go!!!!!!!!
    n := 1
    x := 0.5
    for i in 0..20 {
        n = doubled(n)
        x = doubled(x)
    }
    print [n, x as int] // expect: [1048576, 524288]
}
