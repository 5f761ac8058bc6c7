// needs: osr
use gcd, narrow, sum_of_squares, total from "lib/euclid.fur"
use "lib/counter.fur"
use map from "list"

// expect: counter starts
first := gcd(12, 18)

fun main() {
    print first // expect: 6
    coprime := 0
    for n in 1...30 => if gcd(n, 30) == 1 => coprime += 1
    print coprime // expect: 8

    // Both modules, and this one, share the one counter.
    record(1000)
    print [count(), total()] // expect: [32, 1477]

    print repr(narrow(300, 0.1, true)) // expect: -44.099998474121094
    print map([3, 4], sum_of_squares) // expect: [5, 14]
}
