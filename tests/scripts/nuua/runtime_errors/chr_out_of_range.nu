use chr from "string"

fun main() => print chr(1 << 32 | 65) // runtime error: 4294967361
