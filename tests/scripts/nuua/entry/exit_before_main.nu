fun leave(): int {
    print "leaving" // expect: leaving
    exit(0)
    return 1
}

unused := leave()

fun main() => print "never"
