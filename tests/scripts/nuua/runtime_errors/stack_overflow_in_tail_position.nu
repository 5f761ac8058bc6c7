fun forever() => forever() // runtime error: stack overflow

fun main() => forever()
