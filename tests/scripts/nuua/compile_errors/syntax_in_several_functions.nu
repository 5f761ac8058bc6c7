fun first() {
    print 1 + * 2 // compile error: expected
    print "fine"
}

fun second(a int) { // compile error: expected
    print a
}

fun main() {
    print 1 2 // compile error: expected
}
