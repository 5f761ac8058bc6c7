class Link {
    next: Link
}

fun main() {
    link: Link
    for i in 0..10 => link = Link!{next: link}
    while true => link = link.next // runtime error: uninitiali
}
