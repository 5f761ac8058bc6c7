class Pair {
    left: string
    right: [string]
}

fun word(n: int): string -> "w" + n as string

fun pair(n: int): Pair -> Pair!{left: word(n) + word(n + 1), right: [word(n + 2), word(n + 3)] + [word(n + 4)]}

fun main() {
    last := ""
    for i in 0..10 => last = ({a: [pair(i)]} + {b: [pair(i + 1)][:]}) as string
    print last // expect: {a: [Pair!{left: w9w10, right: [w11, w12, w13]}], b: [Pair!{left: w10w11, right: [w12, w13, w14]}]}
    print (word(10) + word(20)) * 2 / 3 // expect: [w10w, 20w1, 0w20]
    print [[word(1)], [word(2)]] * 2 / 2 // expect: [[[w1], [w2]], [[w1], [w2]]]

    // Nothing but the loop holds its list.
    total := 0
    for item in (0..20) + (0..20) => total += item + len([item] * 40)
    print total // expect: 1980
}
