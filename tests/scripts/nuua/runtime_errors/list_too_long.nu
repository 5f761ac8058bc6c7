fun main() => print len([true] * (1 << 32)) // runtime error: out of memory
