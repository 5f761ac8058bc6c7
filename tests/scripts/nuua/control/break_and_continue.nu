fun first_pair(sum: int): [int] {
    for a in 1..10 {
        for b in 1..10 {
            if a + b == sum => return [a, b]
        }
    }
    return []
}

fun main() {
    found: [int]
    for i in 0..20 {
        if i % 2 == 0 => continue
        if i > 13 => break
        j := 0
        while true {
            j += 1
            if j < i => continue
            break
        }
        push(found, j)
    }
    print found // expect: [1, 3, 5, 7, 9, 11, 13]
    for value, key in {a: 1, b: 2, c: 3} {
        if value == 1 => continue
        print key // expect: b
        break
    }
    print [first_pair(15), first_pair(99)] // expect: [[6, 9], []]
}
