fun main() {
    greet("Ada") // expect: hi Ada
    print [by_block(2), by_statement(2), by_expression(2)] // expect: [3, 4, 5]
    leave_early(true)
    leave_early(false) // expect: stayed
    by_block(0)
}

fun greet(name: string) => print "hi " + name

fun by_block(n: int): int {
    return n + 1
}

fun by_statement(n: int): int => return n + 2

fun by_expression(n: int): int -> n + 3

fun leave_early(leave: bool) {
    if leave => return
    print "stayed"
}
