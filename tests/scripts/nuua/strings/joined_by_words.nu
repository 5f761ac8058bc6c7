// Short strings are joined in registers, and one character is appended to a long one inline.

use join from "string"

LETTERS := "abcdéfghijklmnopqrs"

fun short_faults(): int {
    wrong := 0
    for first in 0..18 {
        for second in 0..18 {
            a := LETTERS[:first]
            b := LETTERS[18 - second:18]
            if a + b != join([a, b], "") or b + "-" + a != join([b, a], "-") => wrong += 1
            if len(a + b) != first + second => wrong += 1
        }
    }
    return wrong
}

// Only the first to append to a string gets the room behind it.
fun long_faults(): int {
    text := ""
    pieces: [string]
    wrong := 0
    for at in 0..300 {
        before := text
        text += LETTERS[at % 19]
        push(pieces, LETTERS[at % 19])
        if at % 50 == 49 {
            rival := before + "!"
            if rival[at] != "!" or text[at] != pieces[at] or len(before) != at => wrong += 1
        }
    }
    if text != join(pieces, "") => wrong += 1
    if text[100:] + "?" != join(pieces[100:] + ["?"], "") => wrong += 1
    return wrong
}

fun main() {
    print short_faults() // expect: 0
    print long_faults() // expect: 0
}
