// needs: folder
use append_file from "io"

fun main() => append_file("absent/out.txt", "text") // runtime error: absent/out.txt
