// The outer calls are still interpreted when an inner one goes native.
// needs: osr
fun work(depth: int): int {
    total := depth * 1000
    for i in 0..20 {
        if i == 1 and depth > 0 => total += work(depth - 1)
        total += i
    }
    return total
}

fun main() {
    print work(2) // expect: 3570
    print work(2) // expect: 3570
}
