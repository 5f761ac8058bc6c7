fun half(x: float): float -> x / 2.0

fun main() {
    print 1 + 2.5 // compile error: float
    print "total " + 3 // compile error: string
    ratio: float = 1 // compile error: float
    whole: int = 4 / 2 // compile error: float
    print half(3) // compile error: float
    print 1 == 1.0 // compile error: float
    print true + 1 // compile error: bool
}
