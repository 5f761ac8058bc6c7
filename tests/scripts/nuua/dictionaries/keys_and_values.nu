// needs: osr
fun main() {
    table: {int: string}
    for n in 0..12 => table[20 - n] = "v" + n as string
    for key in keys(table) => if key % 4 != 0 => delete table[key]
    print keys(table) // expect: [20, 16, 12]
    print values(table) // expect: [v0, v4, v8]
    pop(keys(table))
    pop(values(table))
    print len(table) // expect: 3
    print keys({b: true, a: false}) as string + values({b: true, a: false}) as string // expect: [b, a][true, false]
    print get({a: 1.5}, "b", 2.5) // expect: 2.500000
    empty: {int}
    print keys(empty) as string + values(empty) as string // expect: [][]
}
