class Tree {
    left: Tree
    right: Tree

    fun size(): int {
        if self.left == none => return 1
        return 1 + self.left.size() + self.right.size()
    }
}

fun grow(depth: int): Tree {
    if depth == 0 => return Tree!{}
    return Tree!{left: grow(depth - 1), right: grow(depth - 1)}
}

fun main() {
    kept := grow(6)
    total := 0
    for i in 0..10 => total += grow(4).size()
    print [total, kept.size()] // expect: [310, 127]
}
