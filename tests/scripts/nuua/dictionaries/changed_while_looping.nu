// needs: osr
fun numbered(count: int): {int} {
    table: {int}
    for i in 0..count => table[i as string] = i
    return table
}

fun main() {
    table := numbered(60)
    passes := 0
    for value, key in table {
        passes += 1
        delete table[key]
    }
    print [passes, len(table)] // expect: [60, 0]

    table = numbered(60)
    total := 0
    for value in table {
        total += value
        delete table[(59 - value) as string]
    }
    print [total, len(table)] // expect: [435, 30]

    table = numbered(1)
    for value, key in table {
        if value < 99 => table[(value + 1) as string] = value + 1
        delete table[key]
        passes = value + 1
    }
    print [passes, len(table)] // expect: [100, 0]
}
