fun main() => print "Hello, world"
