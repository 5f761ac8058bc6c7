// needs: osr
extern "libm.so.6" fun cbrt(x: float): float
extern "libm.so.6" fun cbrtf(x: f32): f32
extern "libm.so.6" fun ldexp(x: float, exponent: i32): float
extern "libm.so.6" fun ilogb(x: float): i32
extern "libm.so.6" fun fmaxf(a: f32, b: f32): f32
extern "libc.so.6" fun labs(n: int): int
extern "libc.so.6" fun abs(n: i32): i32
extern "libc.so.6" fun srand(seed: i32)
extern "libc.so.6" fun rand(): i32

fun main() {
    print cbrt(27.0) // expect: 3.000000
    print cbrtf(-8.0) // expect: -2.000000
    print ldexp(3.0, -1) // expect: 1.500000
    print ilogb(0.125) // expect: -3
    print repr(fmaxf(0.1, 0.0)) // expect: 0.10000000149011612
    print labs(-5000000000) // expect: 5000000000
    print abs(0xffffffff) // expect: 1

    // Two calls with the same arguments are still two calls.
    srand(1)
    first := rand()
    print first == rand() // expect: false
    srand(1)
    print first == rand() // expect: true

    root := cbrt
    total := 0.0
    for n in 1...20 => total += root((n * n * n) as float) + cbrt(8.0)
    print fixed(total, 3) // expect: 250.000

    extern := 1
    print extern // expect: 1
}
