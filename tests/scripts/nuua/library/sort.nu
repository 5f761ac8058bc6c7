// needs: osr
use "list"

class Card {
    rank: int
    dealt: int
}

fun main() {
    ints := [3, -1, 9223372036854775807, 3, -9223372036854775808]
    sort(ints)
    print ints // expect: [-9223372036854775808, -1, 3, 3, 9223372036854775807]
    floats := [2.0, 0.0 / 0.0, 0.0, -0.0, -1.0 / 0.0]
    sort(floats)
    print floats // expect: [-inf, 0.000000, -0.000000, 2.000000, nan]
    flags := [true, false, true]
    sort(flags)
    print flags // expect: [false, true, true]
    names := ["pear", "é", "Zoo", "fig", "kiwi", "pea"]
    sort(names)
    print names // expect: [Zoo, fig, kiwi, pea, pear, é]
    sort(names, fun (a: string, b: string): bool -> len(a) > len(b))
    print names // expect: [kiwi, pear, Zoo, fig, pea, é]

    for size in [0, 1, 2, 3, 15, 16, 17, 33, 100, 257] {
        cards: [Card]
        for i in 0..size => push(cards, Card{rank: i * 37 % 11, dealt: i})
        sort(cards, fun (a: Card, b: Card): bool -> a.rank < b.rank)
        assert(len(cards) == size)
        for i in 1..size => assert(cards[i - 1].rank * size + cards[i - 1].dealt < cards[i].rank * size + cards[i].dealt)
    }
}
