// Every pass before the bad index has its effects.
fun copy_into(target: [int], source: [int], shift: int) {
    for i in 0..len(source) {
        if i > 16 => print target[i + shift - 1]
        target[i + shift] = source[i] // runtime error: index 20 is out of range
    }
}

fun main() {
    target := [0] * 20
    for round in 0..10 => copy_into(target, 0..15, 2)
    copy_into(target, 100..130, 1)
}
// expect: 116
// expect: 117
// expect: 118
