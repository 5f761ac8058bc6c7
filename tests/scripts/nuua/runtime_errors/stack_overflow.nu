fun forever(n: int): int -> forever(n + 1) + 1 // runtime error: stack overflow

fun main() {
    print "before" // expect: before
    print forever(0)
}
