fun main() {
    print "double 'quoted'" // expect: double 'quoted'
    print 'single "quoted"' // expect: single "quoted"
    print "\"a\" \'b\' \\" // expect: "a" 'b' \
    print "\d\q" // expect: \d\q
    print "\n\t\r" as int // expect: 3
    print "a\tb" == "a	b" // expect: true
    print "first\nsecond"
    // expect: first
    // expect: second
    print "spans
two lines"
    // expect: spans
    // expect: two lines
    print "" // expect:
    print "/* kept */" // expect: /* kept */
}
