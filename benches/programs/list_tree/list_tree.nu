// Builds and sums trees whose branches and leaves are small lists made by repetition.

DEPTH := 7
TREES := 250

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

class Node {
    children: [Node]
    counts: [int]
}

fun grow(depth: int): Node {
    if depth == 0 {
        length := 1 + random(10)
        return Node{counts: [length] * length}
    }
    vacant: Node
    children := [vacant] * 4
    for i in 0..4 => children[i] = grow(depth - 1)
    return Node{children: children}
}

fun weigh(node: Node): int {
    total := 0
    for child in node.children => total += weigh(child)
    for count in node.counts => total += count
    return total
}

fun main() {
    total := 0
    for tree in 0..TREES => total += weigh(grow(DEPTH))
    print total
}
