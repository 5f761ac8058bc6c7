// status: 65
use "lib/broken"

fun main() => print answer()
