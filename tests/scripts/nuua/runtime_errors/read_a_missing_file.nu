use read_file from "io"

fun main() => print read_file("absent.txt") // runtime error: absent.txt
