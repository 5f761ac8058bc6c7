fun main() {
    print 2 + 3 * 4 // expect: 14
    print (2 + 3) * 4 // expect: 20
    print 20 - 5 - 3 // expect: 12
    print 16.0 / 4.0 / 2.0 // expect: 2.000000
    print 2 * 7 % 4 // expect: 2
    print 1 + 2 << 3 // expect: 17
    print 1 | 6 & 2 // expect: 3
    print 6 & 3 == 2 // expect: true
    print -[4, 5][1] // expect: -5
    print -2 as string + "!" // expect: -2!
    print 2 * 2.9 as int // expect: 4
    print !true as int // expect: 0
    print 1 + 1 < 3 == 2 > 1 // expect: true
    print true or true and false // expect: true
    print false and false == false // expect: false
    print 1 + 1..2 * 2 // expect: [2, 3]
    print - -3 // expect: 3
    print !!true // expect: true
}
