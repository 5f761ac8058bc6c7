fun a(break: int) => print 1 // compile error: break
fun b(continue: int) => print 1 // compile error: continue
fun c(none: int) => print 1 // compile error: none

fun main() => print 1
