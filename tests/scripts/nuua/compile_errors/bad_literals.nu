fun wide(): int -> 0x1_0000_0000_0000_0000 // compile error: too large
fun binary(): int -> 0b102 // compile error: not a valid number
fun surrogate(): string -> "\u{d800}" // compile error: no Unicode character
fun beyond(): string -> "\u{110000}" // compile error: no Unicode character

fun main() => print 1
