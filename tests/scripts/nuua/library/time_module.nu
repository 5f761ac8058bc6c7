// needs: osr
use "time"

fun main() {
    start := clock()
    previous := start
    for i in 0..20 {
        sleep(0.001)
        reading := clock()
        assert(reading > previous)
        previous = reading
    }
    sleep(0.0)
    print clock() - start >= 0.019 // expect: true
    print now() > 1.6e9 and now() < 1e11 // expect: true
}
