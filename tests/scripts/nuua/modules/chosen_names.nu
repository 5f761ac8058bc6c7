use square, cube from "./lib/arithmetic.nu"
use unit from "lib/shapes"

fun nth(): string -> "my own"

fun main() {
    print [square(4), cube(2), unit().area()] // expect: [16, 8, 1]
    print nth() // expect: my own
}
