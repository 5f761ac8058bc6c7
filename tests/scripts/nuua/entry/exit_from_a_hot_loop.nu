// status: 3
// needs: osr
use write from "io"

fun step(n: int) {
    if n < 50 => return
    write("flushed\n") // expect: flushed
    exit(3)
}

fun main() {
    for n in 0..100 => step(n)
    print "never"
}
