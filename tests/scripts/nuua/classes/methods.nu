fun main() {
    stack := Stack!{}
    print stack.add(1).add(2).add(3).top() // expect: 3
    stack.report() // expect: 3 items, 6 in all
    print Ruler!{}.top() // expect: 30 cm
}

class Stack {
    items: [int]

    fun report() => print len(self.items) as string + " items, " + self.sum_from(0) as string + " in all"

    fun add(item: int): Stack {
        push(self.items, item)
        return self
    }

    fun top(): int -> self.items[len(self.items) - 1]

    fun sum_from(index: int): int {
        if index == len(self.items) => return 0
        return self.items[index] + self.sum_from(index + 1)
    }
}

class Ruler {
    fun top(): string -> "30 cm"
}
