fun main() {
    print [1, "two"] // compile error: string
    print {a: 1, b: 2.0} // compile error: float
    print [1]["0"] // compile error: string
    print {a: 1}[0] // compile error: string
    print 5[0] // compile error: int
    print [1] < [2] // compile error: [int]
    print 1.0..2 // compile error: float
    print "1.5" as float // compile error: float
    for n in 5 => print n // compile error: int
    nothing := [] // compile error: type
}
