// needs: osr
extern "libc.so.6" fun memcpy(into: [int], from: [int], bytes: int)
extern "libm.so.6" fun modf(x: float, whole: [float]): float

fun whole_part(x: float, cell: [float]) => modf(x, cell)

fun main() {
    cell := [0.0]
    total := 0.0
    for i in 0..20 {
        cell[0] = -1.0
        fraction := modf(i as float + 0.5, cell)
        total += cell[0] + fraction
        whole_part(2.5, cell)
        total += cell[0]
    }
    print total // expect: 240.000000

    from := 0..1000
    delete from[0]
    into := [7] * 4
    memcpy(into, from, 24)
    print into // expect: [1, 2, 3, 7]
}
