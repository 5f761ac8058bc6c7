// needs: osr
// stdin: 8
// stdin: 1 2
// stdin: 3
// stdin:
// stdin: 4
// stdin: 5
// stdin: 6
// stdin: 7 8
// stdin: 9
// stdin: the réŝt
// stdin: of it
use "io"
use "string"

fun main() {
    total := 0
    for i in 0..parse_int(read_line()) {
        for word in words(read_line()) => total += parse_int(word)
    }
    print total // expect: 45
    print at_end() // expect: false
    write(read_all())
    // expect: the réŝt
    // expect: of it
    print [at_end(), read_line() == "", read_all() == ""] // expect: [true, true, true]
}
