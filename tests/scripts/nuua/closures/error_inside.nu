fun each(items: [int], visit: (int)) => for item in items => visit(item)

fun main() {
    limit := 30
    each(0..50, fun (n: int) => assert(n < limit, "reached " + n as string)) // runtime error: reached 30
}
