class Pair {
    left: int
    right: int
}

fun add(
    a: int,
    b: int,
): int -> a + b

fun main() {
    items := [
        1, // A comment may end such a line.
        2,
    ]
    table := {
        one: 1,
        "and two": 2,
    }
    pair := Pair!{
        left: add(
            items[
                0
            ],
            table["and two"],
        ),
        right: (4
            + 5),
    }
    print pair // expect: Pair!{left: 3, right: 9}
    total := 1 +
        2 *
        3
    if total == 7 and
        len(items) == 2 => print table // expect: {one: 1, and two: 2}
}
