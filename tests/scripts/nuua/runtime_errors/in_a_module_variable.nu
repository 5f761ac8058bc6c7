sizes := [1, 2]
third := size(2)

fun size(index: int): int -> sizes[index] // runtime error: out of range

fun main() => print "never"
