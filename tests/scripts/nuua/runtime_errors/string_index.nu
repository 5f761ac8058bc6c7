fun main() => print "día"[3] // runtime error: index
