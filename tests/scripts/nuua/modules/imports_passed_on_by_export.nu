use "lib/facade" // expect: registry starts

fun main() => print register("main") // expect: 101
