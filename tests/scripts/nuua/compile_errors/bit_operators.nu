fun main() {
    print 1.0 & 2.0 // compile error: &
    print 1 << 2.0 // compile error: <<
    print ~1.5 // compile error: ~
    print 5 % 2.0 // compile error: %
    n := 4
    n /= 2 // compile error: float
}
