// Every pass reads one element, which the loop changes on its way.
// needs: vectors
use sum from "list"

fun spread(items: [int], k: int) => for i in 0..len(items) => items[i] += items[k]

fun main() {
    for k in 0..100 {
        items := [1] * 100
        spread(items, k)
        assert(sum(items) == 2 * (k + 1) + 3 * (99 - k))
    }
    print "done" // expect: done
}
