// The loop leaves before it would ask for a character that does not exist.
use chr from "string"

fun repeated(code: int, count: int): string {
    text := ""
    for i in 0..count {
        if code + i < 0 => break
        text += chr(code)[0]
    }
    return text
}

fun main() {
    total := 0
    for turn in 0..100 => total += len(repeated([233, -5][turn % 2], 3))
    print total // expect: 150
}
