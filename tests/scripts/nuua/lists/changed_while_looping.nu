// needs: osr
fun main() {
    queue := [1]
    for n in queue {
        if n < 40 => push(queue, n + 1)
    }
    print len(queue) // expect: 40

    seen: [int]
    for n, i in queue {
        push(seen, n)
        delete queue[i]
    }
    print [len(seen), seen[19], len(queue), queue[19]] // expect: [20, 39, 20, 40]

    passes := 0
    for n in queue {
        passes += 1
        if passes == 10 => while len(queue) > 0 => pop(queue)
    }
    print passes // expect: 10
}
