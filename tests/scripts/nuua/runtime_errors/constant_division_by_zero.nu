fun main() {
    if false => print 1 / 0
    print "reached" // expect: reached
    print div(1, 0) // runtime error: zero
}
