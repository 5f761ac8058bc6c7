class Greeter {
    fun greet() => print "never"
}

fun main() {
    greeter: Greeter
    greeter.greet() // runtime error: uninitiali
}
