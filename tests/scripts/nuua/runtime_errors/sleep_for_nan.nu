use sleep from "time"

fun main() => sleep(0.0 / 0.0) // runtime error: nan
