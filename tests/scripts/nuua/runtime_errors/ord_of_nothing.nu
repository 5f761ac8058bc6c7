use ord from "string"

fun main() => print ord("") // runtime error: one character
