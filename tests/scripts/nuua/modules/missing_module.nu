use "lib/absent" // compile error: absent

fun main() => print 1
