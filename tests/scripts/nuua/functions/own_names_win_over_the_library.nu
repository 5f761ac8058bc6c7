use "math"
use "list"

fun sum(items: [int]): string -> "my sum"

fun assert(ok: bool) => print "my assert"

E := "my E"

fun main() {
    print sum([1]) // expect: my sum
    assert(false) // expect: my assert
    print E // expect: my E
}
