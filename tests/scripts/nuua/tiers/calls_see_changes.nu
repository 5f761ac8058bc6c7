// What a loop reads may change under it, through a call or through another name.
// needs: osr
class Holder {
    items: [int]
    limit: int
}

fun grow(items: [int]) => push(items, len(items))

fun replace(holder: Holder) => holder.items = [holder.items[0] + 1]

fun add_up(target: [int], source: [int]) {
    for i in 0..20 => target[0] += source[0]
}

fun main() {
    items := [0]
    total := 0
    for i in 0..200 {
        grow(items)
        total += items[i + 1]
    }
    print total // expect: 20100

    holder := Holder!{items: [0], limit: 50}
    alias := holder
    total = 0
    passes := 0
    while passes < holder.limit {
        replace(alias)
        alias.limit -= 1
        total += holder.items[0]
        passes += 1
    }
    print [passes, total] // expect: [25, 325]

    same := [1]
    add_up(same, same)
    print same // expect: [1048576]
}
