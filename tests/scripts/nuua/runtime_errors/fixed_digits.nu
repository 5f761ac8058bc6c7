fun main() => for n in 0..50 => fixed(1.5, 20 - n) // runtime error: -1
