fun main() => for n in 0..50 => assert(n < 30, "stopped at " + n as string) // runtime error: stopped at 30
