fun len(text: string): string -> "mine"

fun main() {
    print len("abc") // expect: mine
    max := 3
    print min(max, 5) // expect: 3
}
