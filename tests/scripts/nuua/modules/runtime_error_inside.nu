// status: 70
use nth from "lib/arithmetic"

fun main() {
    for i in 0..20 => nth(0..10, i)
}
