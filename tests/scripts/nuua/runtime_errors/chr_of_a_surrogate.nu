use chr from "string"

fun main() => for code in 0xd7e0..0xe000 => chr(code) // runtime error: 55296
