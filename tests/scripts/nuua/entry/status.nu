// status: 7
fun main(): int {
    print "leaving" // expect: leaving
    return 7
}
