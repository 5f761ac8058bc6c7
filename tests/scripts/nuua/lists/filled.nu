// `[x] * n`, on both sides of each length at which lists are made in another way.

COUNTS := [-2, 0, 1, 2, 7, 8, 9, 12, 13, 14, 31, 32, 64, 65, 104, 105, 512, 513]

class Point {
    x: int
}

fun filled<T>(item: T, count: int): [T] -> [item] * count

// Lists made one after another are neighbours, so one that wrote beyond its end would show in the others.
fun faults<T>(a: T, b: T): int {
    items := [a, b, a]
    lists: [[T]]
    for count in COUNTS {
        for item in items => push(lists, filled(item, count))
    }
    wrong := 0
    for list, index in lists {
        push(list, items[index % 3])
        if len(list) != max(COUNTS[div(index, 3)], 0) + 1 => wrong += 1
    }
    for list, index in lists {
        for element in list => if element != items[index % 3] => wrong += 1
    }
    return wrong
}

fun constant_lengths(x: int): string {
    rows := [[x]] * 2
    rows[0][0] += 1
    return rows as string + ([x] * 0) as string + ([x] * -1) as string + (3 * [-0.0]) as string + len([x] * 17) as string
}

// The item is evaluated first, and the count cannot change it.
fun in_order(x: int): [int] -> [x] * (x += 1)

fun main() {
    print faults(0, -7) // expect: 0
    print faults(true, false) // expect: 0
    print faults(0.0, 2.5) // expect: 0
    print faults("one", "two" * 2) // expect: 0
    print faults(Point{x: 1}, Point{x: 2}) // expect: 0
    print constant_lengths(4) // expect: [[5], [5]][][][-0.000000, -0.000000, -0.000000]17
    print in_order(2) // expect: [2, 2, 2]
}
