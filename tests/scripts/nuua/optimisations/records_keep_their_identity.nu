// A record whose allocation is put off is still one record, and the one that it was.
class V {
    x: int
    fun plus(k: int): V -> V{x: self.x + k}
}

fun advance(start: V, from: int, l: [int]): V {
    v := start
    for i in 0..30 => if i >= from => v = v.plus(l[i])
    return v
}

fun pair(n: int): [V] {
    a := V{}
    b := a
    for i in 0..n {
        b = a
        if i % 2 == 0 => a = a.plus(1)
    }
    return [a, b]
}

// The inner loop's guard fails while the record exists only in registers.
fun interrupted(l: [int], limit: int): int {
    v := V{}
    counter := V{}
    alias := counter
    for round in 0..20 {
        v = v.plus(1)
        counter.x += 2
        for i in 0..limit + round => if l[i] == 5 => break
    }
    return v.x * 100 + alias.x
}

fun main() {
    start := V{x: 7}
    for round in 0..10 => advance(start, round, 0..30)
    print advance(start, 99, []) == start // expect: true
    print advance(none, 99, []) == none // expect: true
    print advance(start, 28, 0..30) // expect: V!{x: 64}
    same := pair(20)
    print same[0] == same[1] // expect: true
    print pair(21) // expect: [V!{x: 11}, V!{x: 10}]
    print interrupted(0..20, 6) // expect: 2040
}
