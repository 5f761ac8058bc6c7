// The list held both elements already, and one barrier does for both fields.
class Pair {
    first: string
    second: string
}

fun f(names: [string], pair: Pair) {
    pair.first = names[0]
    pair.second = names[1]
    names[0] = pair.second
    names[1] = pair.first
}

fun main() => f(["a", "b"], Pair{})
