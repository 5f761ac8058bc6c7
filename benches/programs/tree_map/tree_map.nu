// An unbalanced search tree that counts random keys: recursive insertion, look-ups by a loop, and a walk.

KEYS := 30_000
ROUNDS := 20

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

class Node {
    key: int
    count: int
    left: Node
    right: Node
}

fun add(node: Node, key: int): Node {
    if node == none => return Node{key: key, count: 1}
    if key < node.key => node.left = add(node.left, key)
    elif key > node.key => node.right = add(node.right, key)
    else => node.count += 1
    return node
}

fun count_of(node: Node, key: int): int {
    while node != none {
        if key == node.key => return node.count
        if key < node.key => node = node.left
        else => node = node.right
    }
    return 0
}

fun height(node: Node): int {
    if node == none => return 0
    return 1 + max(height(node.left), height(node.right))
}

fun main() {
    found := 0
    heights := 0
    for round in 0..ROUNDS {
        root: Node
        for i in 0..KEYS => root = add(root, random(4 * KEYS))
        for i in 0..2 * KEYS => found += count_of(root, random(4 * KEYS))
        heights += height(root)
    }
    print found
    print heights
}
