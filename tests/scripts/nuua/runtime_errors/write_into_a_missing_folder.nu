// needs: folder
use write_file from "io"

fun main() => write_file("absent/out.txt", "text") // runtime error: absent/out.txt
