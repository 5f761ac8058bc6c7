fun main() {
    items := 0..10
    print "before" // expect: before
    total := 0
    for i in 0...10 => total += items[i] // runtime error: index
    print "after"
}
