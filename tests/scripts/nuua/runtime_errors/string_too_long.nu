fun main() => print len("ab" * (1 << 32)) // runtime error: out of memory
