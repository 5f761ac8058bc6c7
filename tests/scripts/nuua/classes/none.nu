// needs: osr
class Link {
    value: int
    next: Link
}

fun find(link: Link, value: int): Link {
    while link != none {
        if link.value == value => return link
        link = link.next
    }
    return none
}

fun twice(n: int): int -> 2 * n

fun main() {
    head: Link = none
    for i in 0..20 => head = Link{value: i, next: head}
    find(head, 10).next = none
    print [find(head, 10) == none, none == find(head, 9), find(none, 1) == none] // expect: [false, true, true]
    print Link{value: 1, next: none} // expect: Link!{value: 1, next: Link!{<Uninitialized>}}
    action := twice
    print action != none // expect: true
    action = none
    print action == none // expect: true
}
