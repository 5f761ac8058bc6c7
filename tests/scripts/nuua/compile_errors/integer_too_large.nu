fun main() => print 9223372036854775808 // compile error: large
