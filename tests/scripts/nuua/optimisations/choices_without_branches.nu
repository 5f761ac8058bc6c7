class Node {
    key: int
    left: Node
    right: Node
}

fun depth(node: Node, key: int): int {
    steps := 0
    while node != none {
        if key > node.key => node = node.right
        elif node.key == key => return steps
        else => node = node.left
        steps += 1
    }
    return -steps
}

// A comparison with NaN is false, and the zeros are equal, so the first value stays.
fun extremes(a: float, b: float): [float] {
    least := a
    greatest := a
    last := b
    if b < least => least = b
    if b > greatest => greatest = b
    if !(a < last) => last = a
    return [least, greatest, last]
}

fun main() {
    tree := Node{key: 4, left: Node{key: 2, right: Node{key: 3}}, right: Node{key: 6}}
    depths: [int]
    for key in 0..8 => push(depths, depth(tree, key))
    print depths
    nan := 0.0 / 0.0
    for pair in [[1.0, 2.0], [2.0, 1.0], [0.0, -0.0], [-0.0, 0.0], [nan, 1.0], [1.0, nan]] {
        print extremes(pair[0], pair[1])
    }
}

// expect: [-2, -2, 1, 2, 0, -2, 1, -2]
// expect: [1.000000, 2.000000, 2.000000]
// expect: [1.000000, 2.000000, 2.000000]
// expect: [0.000000, 0.000000, 0.000000]
// expect: [-0.000000, -0.000000, -0.000000]
// expect: [nan, nan, nan]
// expect: [1.000000, 1.000000, 1.000000]
