/* Before everything,
   on two lines. */
fun main() {
    print "caf\u{e9} \u{1F980}" // expect: café 🦀
    print [len("\u{e9}"), len('\u{1F980}'), len("\\u{e9}")] // expect: [1, 1, 6]
    print 1 /* in the middle */ + 2 // expect: 3
    /* print "hidden" */
    print 2 /***/ * 3 // expect: 6
}
