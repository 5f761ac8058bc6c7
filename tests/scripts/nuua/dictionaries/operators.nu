fun fresh(): {int} -> {a: 1, b: 2}

fun main() {
    left := fresh()
    merged := left + {c: 30, a: 10}
    print [merged, left] // expect: [{a: 10, b: 2, c: 30}, {a: 1, b: 2}]
    print [left == {b: 2, a: 1}, left == {a: 1, b: 3}, left == {a: 1, c: 2}] // expect: [true, false, false]
    print [left != {a: 1}, left != fresh()] // expect: [true, false]
    alias := left
    delete alias["a"]
    print [left, fresh()] // expect: [{b: 2}, {a: 1, b: 2}]
}
