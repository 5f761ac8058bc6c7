// A timer queue: a binary heap of small objects, each replaced by a later one when it falls due.

TIMERS := 20_000
FIRINGS := 2_000_000

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

class Timer {
    due: int
    owner: int

    fun precedes(other: Timer): bool -> self.due < other.due or (self.due == other.due and self.owner < other.owner)
}

class Heap {
    timers: [Timer]

    fun add(timer: Timer) {
        at := len(self.timers)
        push(self.timers, timer)
        while at > 0 {
            parent := div(at - 1, 2)
            if !timer.precedes(self.timers[parent]) => break
            self.timers[at] = self.timers[parent]
            at = parent
        }
        self.timers[at] = timer
    }

    fun take(): Timer {
        first := self.timers[0]
        last := pop(self.timers)
        count := len(self.timers)
        if count == 0 => return first
        at := 0
        while 2 * at + 1 < count {
            child := 2 * at + 1
            if child + 1 < count and self.timers[child + 1].precedes(self.timers[child]) => child += 1
            if !self.timers[child].precedes(last) => break
            self.timers[at] = self.timers[child]
            at = child
        }
        self.timers[at] = last
        return first
    }
}

fun main() {
    heap := Heap{}
    for owner in 0..TIMERS => heap.add(Timer{due: random(100_000), owner: owner})
    checksum := 0
    for firing in 0..FIRINGS {
        timer := heap.take()
        checksum += timer.owner * (firing & 15)
        heap.add(Timer{due: timer.due + 1 + random(100_000), owner: timer.owner})
    }
    print checksum
}
