use quotient from "arithmetic.fur"
export use tick from "shared"
export use sqrt from "math"

class Point {}

export fun ratio(a: int, b: int): int -> quotient(a, b)
export fun scale(rows: [[float]], by: float): [[float]] {
    for row in rows => for x, i in row => row[i] = x * by
    return rows
}
export fun flags(words: [string], initial: string): [bool] {
    result: [bool]
    for word in words => push(result, word[0] == initial)
    return result
}
export fun greet(name: string) => print "hello " + name

export fun kind(n: int): string -> "int"
export fun kind(l: [float]): string -> "floats"
export fun kind(n: int, flag: bool): string -> "int and bool"

export fun same<T>(x: T): T -> x
export fun origin(): Point -> Point{}
fun hidden() {}
