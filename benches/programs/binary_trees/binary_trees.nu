// Many trees built, walked and dropped while one large tree stays alive: allocation and collection.

KEPT_DEPTH := 17
NODES_PER_DEPTH := 4_000_000

class Tree {
    left: Tree
    right: Tree

    fun size(): int {
        if self.left == none => return 1
        return 1 + self.left.size() + self.right.size()
    }
}

fun grow(depth: int): Tree {
    if depth == 0 => return Tree{}
    return Tree{left: grow(depth - 1), right: grow(depth - 1)}
}

fun main() {
    kept := grow(KEPT_DEPTH)
    for depth in [4, 8, 12, 16] {
        trees := 0
        nodes := 0
        while nodes < NODES_PER_DEPTH {
            nodes += grow(depth).size()
            trees += 1
        }
        print trees as string + " trees, " + nodes as string + " nodes"
    }
    print kept.size()
}
