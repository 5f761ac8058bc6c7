// arguments: a b c
// status: 5
fun main(argv: [string]): int -> argv as int
