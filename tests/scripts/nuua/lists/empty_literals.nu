class Bag {
    items: [int]
    counts: {int}
}

fun sizes(items: [string], counts: {int: bool}): int -> len(items) + len(counts)

fun no_items(): [float] -> []

fun no_keys(): {int} {
    return {}
}

fun main() {
    items: [int] = []
    counts: {int} = {}
    push(items, 1)
    counts["a"] = 1
    bag := Bag!{items: [], counts: {}}
    print bag // expect: Bag!{items: [], counts: {}}
    bag.items = items
    items = []
    counts = {}
    print [len(items), len(counts), len(bag.items), sizes([], {})] // expect: [0, 0, 1, 0]
    print no_items() as string + no_keys() as string // expect: []{}
    rows: [[int]] = [[], [1]]
    push(rows, [])
    print rows // expect: [[], [1], []]
}
