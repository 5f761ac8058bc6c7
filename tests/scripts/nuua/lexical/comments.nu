// Before everything.

fun main() { // After a brace.
    // On a line of its own.

    print 1 // expect: 1
    print 6 / 3 // expect: 2.000000
}
// After everything.
