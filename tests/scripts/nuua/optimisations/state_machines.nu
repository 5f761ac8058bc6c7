// Threaded jumps: states that are constants, unchanged, computed, shared by one case, and in no case at all.
fun run(input: [int], state: int): int {
    trace := 0
    for symbol in input {
        if state == 0 {
            if symbol == 1 => state = 1
        } elif state == 1 or state == 4 {
            trace += state
            if symbol == 2 => state = 2
        } elif state == 2 {
            state = symbol + 1
        } elif state == 3 {
            trace += 100
            state = -7
        } elif state == 5 {
            if symbol == 0 => break
            state = 0
        } else {
            trace *= 2
            state = 5
        }
    }
    return trace * 10 + state
}

fun index_of(items: [int], wanted: int): int {
    for item, i in items => if item == wanted => return i
    return -1
}

fun main() {
    total := 0
    for round in 0..40 {
        input: [int]
        for i in 0..round => push(input, (i * i + round) % 7 % 4)
        total += run(input, round % 7)
        at := index_of(input, 3)
        if at < 0 => total += 1000
        else => total += at
    }
    print total // expect: 172277
}
