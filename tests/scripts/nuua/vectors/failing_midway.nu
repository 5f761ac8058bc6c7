// The kernel stops short of a zero divisor, and the scalar loop reports it.
// needs: vectors
fun divide(items: [int], divisors: [int]) {
    for i in 0..len(items) => items[i] = div(items[i], divisors[i]) // runtime error: division by zero
}

fun main() {
    items := [-100] * 90
    divisors := [7] * 90
    divide(items, divisors)
    print items[40] // expect: -14
    divisors[37] = 0
    divide(items, divisors)
}
