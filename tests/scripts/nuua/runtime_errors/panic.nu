fun check(n: int) => if n == 30 => panic("gave up at " + n as string) // runtime error: gave up at 30

fun main() {
    print "started" // expect: started
    for n in 0..50 => check(n)
}
