fun main() => print len([0] * 1000000000000000) // runtime error: out of memory
