use Square from "lib/shapes"
use unit from "lib/../lib/shapes.nu"

fun main() {
    shape: Square = unit()
    print shape.side // expect: 1
}
