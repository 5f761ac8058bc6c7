use write from "io"

extern "libc.so.6" fun puts(text: string): i32
extern "libc.so.6" fun printf(format: string, n: i32, x: float): i32

fun main() {
    for i in 0..3 {
        write("ours ")
        printf("%d %.1f ", i, i as float / 2.0)
        write("and ")
        puts("theirs")
    }
    // expect: ours 0 0.0 and theirs
    // expect: ours 1 0.5 and theirs
    // expect: ours 2 1.0 and theirs
    print "last" // expect: last
}
