fun main() => print [1, 2][::0] // runtime error: step
