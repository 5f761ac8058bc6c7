export export fun main() => print 1 // compile error: export
