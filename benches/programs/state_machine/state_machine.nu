// Decodes frames from a noisy serial line, a byte at a time: a long chain of branches on one integer.

FRAMES := 20_000
PASSES := 360

START := 126
ESCAPE := 125
STOP := 127

IDLE := 0
ADDRESS := 1
LENGTH := 2
PAYLOAD := 3
ESCAPED := 4
CHECKSUM := 5
TRAILER := 6
SKIPPING := 7

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

fun transmit(): [int] {
    line: [int]
    for frame in 0..FRAMES {
        length := 1 + random(12)
        push(line, START)
        push(line, random(16))
        push(line, length)
        sum := 0
        for i in 0..length {
            byte := random(140)
            sum += byte
            if byte >= ESCAPE {
                push(line, ESCAPE)
                byte -= 64
            }
            push(line, byte)
        }
        push(line, sum % 100)
        push(line, STOP)
    }
    for glitch in 0..div(FRAMES, 4) {
        at := random(len(line))
        line[at] = random(128)
    }
    return line
}

class Receiver {
    accepted: int
    rejected: int
    ignored: int
    total: int

    fun decode(line: [int], own_address: int) {
        state := IDLE
        remaining := 0
        sum := 0
        for byte in line {
            if state == IDLE {
                if byte == START => state = ADDRESS
            } elif state == ADDRESS {
                if byte == own_address => state = SKIPPING
                else => state = LENGTH
            } elif state == LENGTH {
                remaining = byte
                sum = 0
                if byte == 0 or byte > 12 => state = SKIPPING
                else => state = PAYLOAD
            } elif state == PAYLOAD {
                if byte == ESCAPE {
                    state = ESCAPED
                } elif byte == START {
                    self.rejected += 1
                    state = ADDRESS
                } else {
                    sum += byte
                    remaining -= 1
                    if remaining == 0 => state = CHECKSUM
                }
            } elif state == ESCAPED {
                sum += byte + 64
                remaining -= 1
                if remaining == 0 => state = CHECKSUM
                else => state = PAYLOAD
            } elif state == CHECKSUM {
                if byte == sum % 100 {
                    state = TRAILER
                } else {
                    self.rejected += 1
                    state = IDLE
                }
            } elif state == TRAILER {
                if byte == STOP {
                    self.accepted += 1
                    self.total += sum
                } else {
                    self.rejected += 1
                }
                state = IDLE
            } elif byte == STOP {
                self.ignored += 1
                state = IDLE
            }
        }
    }
}

fun main() {
    line := transmit()
    receiver := Receiver{}
    for pass in 0..PASSES => receiver.decode(line, pass % 16)
    print receiver.accepted
    print receiver.rejected
    print receiver.ignored
    print receiver.total
}
