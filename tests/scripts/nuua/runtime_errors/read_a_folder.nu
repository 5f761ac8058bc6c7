use read_lines from "io"

fun main() => print read_lines(".") // runtime error: "."
