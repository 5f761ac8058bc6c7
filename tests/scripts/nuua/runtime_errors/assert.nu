fun main() => for n in 0..50 => assert(n < 30) // runtime error: assert
