// needs: osr
use "random"
use sort from "list"

fun main() {
    // The top 53 bits of xoshiro256**, whose state comes from SplitMix64.
    seed(42)
    print [repr(random()), repr(random())] // expect: [0.08386297105988216, 0.3789802506626686]
    seed(42)
    print repr(random()) // expect: 0.08386297105988216

    counts: {int: int}
    for i in 0..5000 {
        x := random()
        assert(x >= 0.0 and x < 1.0)
        n := random_int(-2, 2)
        counts[n] = get(counts, n, 0) + 1
    }
    for n in -2...2 => assert(abs(counts[n] - 1000) < 150)
    print [len(counts), random_int(7, 7)] // expect: [5, 7]
    negatives := 0
    for i in 0..1000 => if random_int(-9223372036854775808, 9223372036854775807) < 0 => negatives += 1
    print abs(negatives - 500) < 100 // expect: true

    orders: {int}
    for i in 0..600 {
        letters := ["a", "b", "c"]
        shuffle(letters)
        orders[letters as string] = get(orders, letters as string, 0) + 1
    }
    for count in orders => assert(abs(count - 100) < 50)
    print len(orders) // expect: 6
    deck := 0..52
    shuffle(deck)
    print deck == (0..52) // expect: false
    sort(deck)
    print deck == (0..52) // expect: true
    shuffle(0..0)
}
