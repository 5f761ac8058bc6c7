// status: 65
use f from "lib/broken.fur"

fun main() => print f()
