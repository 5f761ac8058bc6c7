// The best load for a knapsack, by a memoised search: a dictionary with sparse integer keys.

ITEMS := 50
CAPACITY := 6000
PUZZLES := 11

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

class Item {
    weight: int
    value: int
}

class Puzzle {
    items: [Item]
    known: {int: int}

    // The most that the items from `first` on can be worth, if they weigh at most `room`.
    fun best(first: int, room: int): int {
        if first == len(self.items) => return 0
        key := room * 1000 + first
        if has(self.known, key) => return self.known[key]
        item := self.items[first]
        value := self.best(first + 1, room)
        if item.weight <= room => value = max(value, item.value + self.best(first + 1, room - item.weight))
        self.known[key] = value
        return value
    }
}

fun main() {
    for round in 0..PUZZLES {
        puzzle := Puzzle{}
        for i in 0..ITEMS => push(puzzle.items, Item{weight: 50 + random(500), value: 1 + random(1000)})
        value := puzzle.best(0, CAPACITY)
        print value as string + " from " + len(puzzle.known) as string + " states"
    }
}
