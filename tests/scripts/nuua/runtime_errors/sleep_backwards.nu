use sleep from "time"

fun main() => sleep(-1.5) // runtime error: -1.5
