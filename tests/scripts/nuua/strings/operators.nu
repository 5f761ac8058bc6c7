fun main() {
    print "ab" + "" + "cd" // expect: abcd
    print ["ab" * 3, 2 * "é"] // expect: [ababab, éé]
    print ["ab" * 0 == "", "ab" * -2 == "", "" * 1000000000000 == ""] // expect: [true, true, true]
    print "abcdef" / 3 // expect: [ab, cd, ef]
    print "abcdefg" / 3 // expect: [abc, def, g]
    print "abcde" / 4 == ["ab", "cd", "e", ""] // expect: true
    print "" / 2 == ["", ""] // expect: true
    print "äöüß" / 2 // expect: [äö, üß]
}
