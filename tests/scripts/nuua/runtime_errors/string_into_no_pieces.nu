fun main() => for n in 0..30 => "text" / (20 - n) // runtime error: division by zero
