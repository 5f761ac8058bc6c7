fun main() => print "abc" / 0 // runtime error: zero
