// skip: gc-stress
class Link {
    next: Link
}

class Nest {
    inner: [Nest]
}

fun main() {
    head: Link
    nest := Nest!{}
    for i in 0..1000000 {
        head = Link!{next: head}
        nest = Nest!{inner: [nest]}
    }
    print len([head] as string) // expect: 13000024
    links := 0
    while head != none and len(nest.inner) > 0 {
        head = head.next
        nest = nest.inner[0]
        links += 1
    }
    print links // expect: 1000000
}
