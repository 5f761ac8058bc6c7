// Equality is tested first, and then a conditional move picks the child.
class Node {
    key: int
    left: Node
    right: Node
}

fun f(node: Node, key: int): bool {
    while node != none {
        if key < node.key => node = node.left
        elif key > node.key => node = node.right
        else => return true
    }
    return false
}

fun main() => print f(Node{}, 1)
