use snapshot from "lib/counter.fur" // compile error: it takes or returns an array or a struct
use gdc from "lib/euclid.fur" // compile error: has no `gdc`
use "lib/nowhere.fur" // compile error: cannot find the module
use "script.noja" // compile error: cannot use "script.noja" from Nuua
use quotient from "lib/euclid.fur"

fun main() => print quotient(1.0, 2) // compile error: expected `int`, found `float`
