// needs: osr
use write, write_error, flush from "io"

fun main() {
    for i in 0..10 => write(i as string)
    flush()
    write_error("to standard error\n")
    print "!" // expect: 0123456789!
}
