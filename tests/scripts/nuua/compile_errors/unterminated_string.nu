fun main() {
    print "never closed // compile error: string
    print 1
}
