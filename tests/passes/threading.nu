// Each state's code goes on to the next state's, and skips the tests that would find it.
fun f(n: int): int {
    state := 0
    total := 0
    while total < n {
        if state == 0 {
            total += 1
            state = 1
        } elif state == 1 {
            total *= 2
            state = 2
        } else {
            state = 0
        }
    }
    return total
}

fun main() => print f(9)
