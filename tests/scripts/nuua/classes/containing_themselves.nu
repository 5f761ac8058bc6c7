class Node {
    next: Node
    children: [Node]
}

class Leaf {
    id: int
}

fun main() {
    node := Node!{}
    node.next = node
    print node // expect: Node!{next: ..., children: []}
    node.next = Node!{next: node}
    print node // expect: Node!{next: Node!{next: ..., children: []}, children: []}
    node.next = node
    push(node.children, node)
    print node // expect: Node!{next: ..., children: [...]}
    print node.children == [node] // expect: true

    // Twice in one value is not inside itself.
    leaf := Leaf!{id: 1}
    print [leaf, leaf] // expect: [Leaf!{id: 1}, Leaf!{id: 1}]
}
