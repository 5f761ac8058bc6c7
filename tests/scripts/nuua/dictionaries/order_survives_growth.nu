fun main() {
    table: {int}
    for i in 0..300 => table["k" + (299 - i) as string] = i
    for i in 0..300 {
        if i % 100 != 0 => delete table["k" + i as string]
    }
    for i in 0..300 {
        table["passing" + i as string] = i
        delete table["passing" + i as string]
    }
    table["last"] = -1
    print table // expect: {k200: 99, k100: 199, k0: 299, last: -1}
}
