fun main() => print 1
// status: 65
/* opened here // compile error: comment
fun other() => print 2
