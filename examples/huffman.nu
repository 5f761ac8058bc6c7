// Builds a Huffman code for a text, packs the text into bits, and unpacks it again.

class Node {
    weight: int
    symbol: string
    left: Node
    right: Node

    fun is_leaf(): bool -> self.left == none

    fun collect_codes(prefix: string, codes: {string}) {
        if self.is_leaf() {
            codes[self.symbol] = prefix
        } else {
            self.left.collect_codes(prefix + "0", codes)
            self.right.collect_codes(prefix + "1", codes)
        }
    }
}

fun take_lightest(forest: [Node]): Node {
    lightest := 0
    for node, i in forest {
        if node.weight < forest[lightest].weight => lightest = i
    }
    node := forest[lightest]
    delete forest[lightest]
    return node
}

fun build_tree(text: string): Node {
    counts: {int}
    for symbol in text => counts[symbol] = get(counts, symbol, 0) + 1

    forest: [Node]
    for count, symbol in counts => push(forest, Node{weight: count, symbol: symbol})
    while len(forest) > 1 {
        left := take_lightest(forest)
        right := take_lightest(forest)
        push(forest, Node{weight: left.weight + right.weight, left: left, right: right})
    }
    return forest[0]
}

fun encode(text: string, codes: {string}): string {
    bits := ""
    for symbol in text => bits += codes[symbol]
    return bits
}

fun decode(bits: string, tree: Node): string {
    text := ""
    node := tree
    for bit in bits {
        if bit == "0" => node = node.left
        else => node = node.right
        if node.is_leaf() {
            text += node.symbol
            node = tree
        }
    }
    return text
}

fun main() {
    text := "seven sleepy seals settle near the sea, then rest at ease. " * 20_000
    tree := build_tree(text)
    codes: {string}
    tree.collect_codes("", codes)
    for code, symbol in codes => print "'" + symbol + "' " + code

    bits := encode(text, codes)
    print len(text) as string + " characters in " + len(bits) as string + " bits"
    print "unpacks to the same text: " + (decode(bits, tree) == text) as string
}
