// status: 65
use "lib/ping"

fun main() => ping()
