// A record that is allocated only where it is pushed must not let the collector see its slot before it is filled.
// skip: gc-stress
class Pair {
    name: string
    number: int
}

fun fill(kept: [Pair], count: int) {
    for i in 0..count {
        pair := Pair!{name: "p", number: i}
        if i % 2 == 0 => push(kept, pair)
    }
}

fun main() {
    total := 0
    for round in 0..300 {
        // Leaves free memory full of what would pass for addresses.
        junk := [1099511627776] * 3000
        total += len(junk)
        kept: [Pair] = []
        fill(kept, 6000)
        total += kept[5].number
    }
    print total // expect: 903000
}
