use helper from "lib/shapes" // compile error: export

fun main() => print helper()
