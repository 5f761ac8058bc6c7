use ord from "string"

fun main() => print ord("ab") // runtime error: "ab"
