class Ring {
    id: int
    next: Ring
}

fun ring(size: int): Ring {
    first := Ring!{}
    last := first
    for id in 1..size => last = Ring!{id: id, next: last}
    first.next = last
    return first
}

fun main() {
    kept := ring(10)
    total := 0
    for i in 0..100 => total += ring(5).next.id
    for i in 0..20 {
        total += kept.id
        kept = kept.next
    }
    print total // expect: 490
}
