use which from "lib/prefers_neighbour"
use int_min from "utils"

fun main() {
    print which() // expect: the neighbour
    print int_min(1, 2) // expect: 1
}
