class Counter {
    calls: int

    fun next(): int {
        self.calls += 1
        return self.calls
    }
}

fun main() {
    n := 10
    n += 5
    n -= 1
    n *= 3
    n %= 25
    print n // expect: 17
    n <<= 2
    n |= 3
    n &= 62
    n ^= 9
    n >>= 1
    print n // expect: 7
    x := 9.0
    x /= 2.0
    print x // expect: 4.500000

    counter := Counter!{}
    items := [0, 10, 20]
    items[counter.next()] += 1
    print [counter.calls, items[1]] // expect: [1, 11]

    alias := items
    items += [30]
    print [items, alias] // expect: [[0, 11, 20, 30], [0, 11, 20]]
    words := {a: "x"}
    words["a"] += "y"
    print words // expect: {a: xy}
}
