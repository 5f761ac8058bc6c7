// status: 9
// needs: osr
fun main(): int {
    print "flushed" // expect: flushed
    for i in 0..100 {
        if i == 50 => return 9
    }
    return 0
}
