use parse_int from "string"

fun main() => print parse_int("9223372036854775808") // runtime error: 9223372036854775808
