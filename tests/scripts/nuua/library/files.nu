// needs: folder
// needs: osr
use "io"

fun main() {
    print [exists("é notes.txt"), exists("."), exists("")] // expect: [false, true, false]
    write_file("é notes.txt", "a much longer first version\n")
    write_file("é notes.txt", "één\n")
    print [exists("é notes.txt"), read_file("é notes.txt") == "één\n"] // expect: [true, true]
    for i in 0..10 => append_file("log.txt", i as string + "\n")
    print read_lines("log.txt") // expect: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]

    for text in ["", "\n", "a", "a\n", "a\n\nb", "a\n\n"] {
        write_file("lines.txt", text)
        write(len(read_lines("lines.txt")) as string)
    }
    print // expect: 011132

    write_file("windows.txt", "\u{feff}a\r\nb\r\n")
    print [read_file("windows.txt") == "a\nb\n", read_lines("windows.txt") == ["a", "b"]] // expect: [true, true]
}
