use "list"
use "random"

fun keeps_every_element(less: (int, int -> bool)): bool {
    items := 0..200
    sort(items, less)
    sort(items)
    return items == (0..200)
}

// Whatever order comes out, the sort must end, and leave only elements that the list was given.
fun survives(meddle: ([string])): bool {
    items := map(0..60, fun (n: int): string -> "n" + (n * 37 % 60) as string)
    given := items + ["added"]
    sort(items, fun (a: string, b: string): bool {
        meddle(items)
        return a < b
    })
    return len(filter(items, fun (item: string): bool -> index_of(given, item) < 0)) == 0
}

fun main() {
    seed(1)
    print keeps_every_element(fun (a: int, b: int): bool -> true) // expect: true
    print keeps_every_element(fun (a: int, b: int): bool -> false) // expect: true
    print keeps_every_element(fun (a: int, b: int): bool -> (a - b + 300) % 3 == 1) // expect: true
    print keeps_every_element(fun (a: int, b: int): bool -> random() < 0.5) // expect: true
    print survives(fun (items: [string]) => push(items, "added")) // expect: true
    print survives(fun (items: [string]) => while len(items) > 0 => pop(items)) // expect: true
    print survives(fun (items: [string]) => reverse(items)) // expect: true
    print survives(fun (items: [string]) => sort(items)) // expect: true
}
