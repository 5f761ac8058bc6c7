print "hello" // compile error: expected

fun main() => print 1
