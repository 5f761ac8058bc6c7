fun main() {
    unknown := none // compile error: none
    n: int = none // compile error: none
    by_number := {1: "a"}
    print by_number["1"] // compile error: int
    mixed := {1: "a", b: "c"} // compile error: string
    by_float: {float: int} // compile error: float
}
