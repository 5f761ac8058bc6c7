fun main(count: int) => print count // compile error: main
