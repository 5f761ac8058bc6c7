// A loop may carry a global, a field or a length in a register only while nothing else can change it.
class Counter {
    count: int
}

seed := 1

fun step(a: Counter, b: Counter, n: int) {
    for i in 0..n {
        a.count += 1
        b.count *= 2
    }
}

fun draw(counter: Counter, drawn: [int], n: int) {
    for i in 0..n {
        if seed % 3 == 0 => seed += counter.count
        seed = seed * 5 % 101
        counter.count += len(drawn)
        if seed > 90 => return
        push(drawn, seed)
    }
}

fun main() {
    shared := Counter{}
    other := Counter{count: 1}
    step(shared, other, 10)
    step(shared, shared, 10)
    print [shared.count, other.count] // expect: [12286, 1024]
    drawn: [int]
    for round in 0..10 => draw(other, drawn, 12)
    print [seed, other.count, len(drawn)] // expect: [93, 3620, 69]
}
