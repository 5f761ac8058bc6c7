fun main() {
    if false => print 1
    else true => print 2 // compile error: expected
}
