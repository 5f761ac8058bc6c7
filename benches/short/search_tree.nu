// Fills a search tree and measures it: recursive functions that allocate.

class Node {
    key: int
    left: Node
    right: Node
}

fun add(node: Node, key: int): Node {
    if node == none => return Node{key: key}
    if key < node.key => node.left = add(node.left, key)
    elif key > node.key => node.right = add(node.right, key)
    return node
}

fun height(node: Node): int {
    if node == none => return 0
    return 1 + max(height(node.left), height(node.right))
}

fun main() {
    root: Node
    for n in 1...4000 => root = add(root, n * n * 7919 % 100_003)
    print height(root)
}
