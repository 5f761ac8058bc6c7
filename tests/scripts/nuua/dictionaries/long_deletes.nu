// Each loop would run for hours if it were quadratic.
// skip: gc-stress
fun main() {
    size := 1_000_000
    table: {int: int}
    for n in 0..size => table[n] = n
    for n in 0..size - 1 => delete table[n]
    print table // expect: {999999: 999999}

    // A queue, whose oldest key is found by starting a loop.
    for n in 0..size => table[n] = n
    total := 0
    while len(table) > 0 {
        for value, key in table {
            total += value
            delete table[key]
            break
        }
    }
    print total // expect: 499999500000

    window: {int}
    for n in 0..size {
        window[n as string] = n
        if n >= 100_000 => delete window[(n - 100_000) as string]
    }
    print len(window) // expect: 100000
}
