fun main() {
    _a1 := 1
    _A1 := 2
    iffy := 3
    printer := 4
    in_use := 5
    print [_a1, _A1, iffy, printer, in_use] // expect: [1, 2, 3, 4, 5]
    print 007 // expect: 7
    print 9223372036854775807 // expect: 9223372036854775807
    print -9223372036854775808 // expect: -9223372036854775808
    print 16777217.0 // expect: 16777217.000000
    print 0.1 + 0.2 == 0.3 // expect: false
    print 1..3 // expect: [1, 2]
}
