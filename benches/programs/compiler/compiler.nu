// A small compiler: it writes a random expression as text, scans and parses it, rewrites the tree, compiles that for a
// stack machine, and runs the code. Tokens, nodes, scopes and instructions are all small, short-lived objects.
//
// `[x = 2; x * y]` binds a name, and `{c ? a : b}` gives `a` if `c` is odd. Arithmetic is modulo a prime.

use ord from "string"

PROGRAMS := 4000
DEPTH := 9
MODULUS := 10_007
NAMES := ["a", "b", "count", "depth", "size", "total", "x", "y"]
OPERATORS := [" + ", " - ", " * "]

// Kinds of token, node and instruction. A symbol's kind of token is its character code.
NUMBER := 0
NAME := 1
ADD := 2
SUBTRACT := 3
MULTIPLY := 4
LET := 5
CHOICE := 6
JUMP := 7
END := 8

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

class Writer {
    text: string

    fun leaf() {
        if random(2) == 0 => self.text += NAMES[random(len(NAMES))]
        else => self.text += random(12) as string
    }

    fun part(before: string, depth: int) {
        self.text += before
        self.expression(depth - 1)
    }

    fun expression(depth: int) {
        shape := random(10)
        if depth == 0 or shape == 0 {
            self.leaf()
        } elif shape == 1 {
            self.text += "["
            self.text += NAMES[random(len(NAMES))]
            self.part(" = ", depth)
            self.part("; ", depth)
            self.text += "]"
        } elif shape == 2 {
            self.part("{", depth)
            self.part(" ? ", depth)
            self.part(" : ", depth)
            self.text += "}"
        } elif shape < 7 {
            self.part("(", depth)
            self.part(OPERATORS[random(3)], depth)
            self.text += ")"
        } else {
            self.expression(depth - 1)
            self.part(OPERATORS[random(3)], depth)
        }
    }
}

class Token {
    kind: int
    value: int
    name: string
}

fun is_digit(character: string): bool -> character >= "0" and character <= "9"

fun is_letter(character: string): bool -> character >= "a" and character <= "z"

fun scan(text: string): [Token] {
    tokens: [Token]
    at := 0
    while at < len(text) {
        start := at
        if is_digit(text[at]) {
            value := 0
            while at < len(text) and is_digit(text[at]) {
                value = value * 10 + ord(text[at]) - ord("0")
                at += 1
            }
            push(tokens, Token{kind: NUMBER, value: value})
        } elif is_letter(text[at]) {
            while at < len(text) and is_letter(text[at]) => at += 1
            push(tokens, Token{kind: NAME, name: text[start:at]})
        } else {
            if text[at] != " " => push(tokens, Token{kind: ord(text[at])})
            at += 1
        }
    }
    push(tokens, Token{kind: END})
    return tokens
}

class Node {
    kind: int
    value: int
    name: string
    left: Node
    right: Node
    condition: Node

    fun is_number(value: int): bool -> self.kind == NUMBER and self.value == value
}

fun number(value: int): Node -> Node{kind: NUMBER, value: value}

fun binary(kind: int, left: Node, right: Node): Node -> Node{kind: kind, left: left, right: right}

class Parser {
    tokens: [Token]
    at: int

    fun take(): Token {
        self.at += 1
        return self.tokens[self.at - 1]
    }

    fun accept(symbol: string): bool {
        if self.tokens[self.at].kind != ord(symbol) => return false
        self.at += 1
        return true
    }

    fun sum_before(symbol: string): Node {
        node := self.sum()
        assert(self.accept(symbol))
        return node
    }

    fun atom(): Node {
        if self.accept("(") => return self.sum_before(")")
        if self.accept("[") {
            name := self.take().name
            assert(self.accept("="))
            value := self.sum_before(";")
            return Node{kind: LET, name: name, left: value, right: self.sum_before("]")}
        }
        if self.accept("{") {
            condition := self.sum_before("?")
            left := self.sum_before(":")
            return Node{kind: CHOICE, condition: condition, left: left, right: self.sum_before("}")}
        }
        token := self.take()
        return Node{kind: token.kind, value: token.value, name: token.name}
    }

    fun product(): Node {
        node := self.atom()
        while self.accept("*") => node = binary(MULTIPLY, node, self.atom())
        return node
    }

    fun sum(): Node {
        node := self.product()
        while true {
            if self.accept("+") => node = binary(ADD, node, self.product())
            elif self.accept("-") => node = binary(SUBTRACT, node, self.product())
            else => return node
        }
    }
}

// A name stands for a constant while rewriting, and for a place on the stack while compiling.
class Scope {
    name: string
    constant: Node
    slot: int
    outer: Scope
}

fun look_up(scope: Scope, name: string): Scope {
    while scope.name != name => scope = scope.outer
    return scope
}

fun calculate(kind: int, a: int, b: int): int {
    if kind == ADD => return (a + b) % MODULUS
    if kind == SUBTRACT => return (a - b + MODULUS) % MODULUS
    return a * b % MODULUS
}

// Constants move to the right, where they meet and are folded.
fun combine(kind: int, left: Node, right: Node): Node {
    if right.kind != NUMBER {
        if left.kind == NUMBER and kind != SUBTRACT => return combine(kind, right, left)
        return binary(kind, left, right)
    }
    if left.kind == NUMBER => return number(calculate(kind, left.value, right.value))
    if kind == SUBTRACT => return combine(ADD, left, number(calculate(SUBTRACT, 0, right.value)))
    if right.is_number(0) and kind == MULTIPLY => return right
    if right.is_number(0) or (right.is_number(1) and kind == MULTIPLY) => return left
    if left.kind == kind and left.right.kind == NUMBER {
        return combine(kind, left.left, combine(kind, left.right, right))
    }
    if kind == MULTIPLY and left.kind == ADD and left.right.kind == NUMBER {
        return combine(ADD, combine(MULTIPLY, left.left, right), combine(MULTIPLY, left.right, right))
    }
    return binary(kind, left, right)
}

fun rewrite(node: Node, scope: Scope): Node {
    if node.kind == NUMBER => return node
    if node.kind == NAME {
        constant := look_up(scope, node.name).constant
        if constant == none => return node
        return constant
    }
    if node.kind == LET {
        value := rewrite(node.left, scope)
        inner := Scope{name: node.name, outer: scope}
        if value.kind == NUMBER => inner.constant = value
        body := rewrite(node.right, inner)
        if value.kind == NUMBER or body.kind == NUMBER => return body
        return Node{kind: LET, name: node.name, left: value, right: body}
    }
    if node.kind == CHOICE {
        condition := rewrite(node.condition, scope)
        if condition.kind == NUMBER and condition.value % 2 == 1 => return rewrite(node.left, scope)
        if condition.kind == NUMBER => return rewrite(node.right, scope)
        left := rewrite(node.left, scope)
        return Node{kind: CHOICE, condition: condition, left: left, right: rewrite(node.right, scope)}
    }
    return combine(node.kind, rewrite(node.left, scope), rewrite(node.right, scope))
}

class Instruction {
    kind: int
    operand: int
}

fun emit(code: [Instruction], kind: int, operand: int): Instruction {
    instruction := Instruction{kind: kind, operand: operand}
    push(code, instruction)
    return instruction
}

fun compile(code: [Instruction], node: Node, scope: Scope, height: int) {
    if node.kind == NUMBER {
        emit(code, NUMBER, node.value)
    } elif node.kind == NAME {
        emit(code, NAME, look_up(scope, node.name).slot)
    } elif node.kind == CHOICE {
        compile(code, node.condition, scope, height)
        branch := emit(code, CHOICE, 0)
        compile(code, node.left, scope, height)
        jump := emit(code, JUMP, 0)
        branch.operand = len(code)
        compile(code, node.right, scope, height)
        jump.operand = len(code)
    } else {
        compile(code, node.left, scope, height)
        if node.kind == LET => scope = Scope{name: node.name, slot: height, outer: scope}
        compile(code, node.right, scope, height + 1)
        emit(code, node.kind, 0)
    }
}

fun execute(code: [Instruction], input: int): int {
    stack: [int]
    for slot in 0..len(NAMES) => push(stack, input + slot)
    at := 0
    while at < len(code) {
        instruction := code[at]
        at += 1
        if instruction.kind == NUMBER {
            push(stack, instruction.operand)
        } elif instruction.kind == NAME {
            push(stack, stack[instruction.operand])
        } elif instruction.kind == JUMP {
            at = instruction.operand
        } elif instruction.kind == CHOICE {
            if pop(stack) % 2 == 0 => at = instruction.operand
        } else {
            right := pop(stack)
            left := pop(stack)
            if instruction.kind == LET => push(stack, right)
            else => push(stack, calculate(instruction.kind, left, right))
        }
    }
    return pop(stack)
}

fun main() {
    globals: Scope
    for name, slot in NAMES => globals = Scope{name: name, slot: slot, outer: globals}
    instructions := 0
    checksum := 0
    for program in 0..PROGRAMS {
        writer := Writer{}
        writer.expression(DEPTH)
        parser := Parser{tokens: scan(writer.text)}
        code: [Instruction]
        compile(code, rewrite(parser.sum(), globals), globals, len(NAMES))
        instructions += len(code)
        for input in 0..3 => checksum += execute(code, input)
    }
    print instructions
    print checksum
}
