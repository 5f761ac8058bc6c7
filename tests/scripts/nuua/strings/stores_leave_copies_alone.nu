// Stores to a local variable are done in place, which nothing else that has had its string may notice.
// needs: osr
use trim from "string"

class Box {
    text: string
}

saved := ""

fun same(text: string): string -> text

fun save(text: string) => saved = text

fun save_later(text: string, depth: int) {
    if depth > 0 => save_later(text, depth - 1)
    else => save(text)
}

fun reader(text: string): (-> string) -> fun (): string -> text

fun scribble(text: string): int {
    text[0] = "!"
    text[1] = "!"
    return len(text)
}

fun starts(first: string, second: string): string -> first[0] + second[0]

// Gives the first character of the string as each kind of alias has it.
fun aliases(text: string, filler: string): string {
    seen: [string]
    box := Box{}
    keys: {int}
    read := reader("?")
    for way in 0..13 {
        for i in 1..40 => text[i] = filler[(i + way) % 2]
        text[0] = "a"
        if way == 0 => push(seen, text)
        elif way == 1 => push(seen, same(text))
        elif way == 2 => push(seen, text[:])
        elif way == 3 => push(seen, text[:-1])
        elif way == 4 => push(seen, text + "")
        elif way == 5 => push(seen, text + "z")
        elif way == 6 => push(seen, trim(text))
        elif way == 7 => push(seen, (text += "z"))
        elif way == 8 => box.text = text
        elif way == 9 => keys[text] = 1
        elif way == 10 => save_later(text, 2)
        elif way == 11 => read = reader(text)
        else {
            scribble(text)
            push(seen, text[0])
        }
        text[0] = "b"
    }
    firsts := box.text[0] + saved[0] + read()[0]
    for each in seen => firsts += each[0]
    for value, key in keys => firsts += key[0]
    return firsts + text[0]
}

fun main() {
    for filler in ["xy", "x語"] {
        print aliases("-" * 40, filler) + " " + aliases("-" * 200, filler)
    }
    // expect: aaaaaaaaaaaaab aaaaaaaaaaaaab
    // expect: aaaaaaaaaaaaab aaaaaaaaaaaaab

    // An operand has the value from before the stores of later ones.
    word := "cat"
    word[0] = "b"
    print starts(word, word[0] = "h") // expect: bh
    word[0] = "m"
    print word[len(word[0] = "r") - 1] // expect: m

    // So does a loop.
    word[1] = "u"
    letters := ""
    for letter in word {
        word[2] = "g"
        letters += letter
    }
    print letters + " " + word // expect: rut rug

    // A key is found by what it holds now.
    counts := {rug: 1, bug: 2, hug: 3}
    total := 0
    for first in "rbh" {
        word[0] = first
        total = total * 10 + counts[word]
    }
    print total // expect: 123

    // A string of one character, which may be shared, and a literal.
    for pass in 0..2 {
        single := "é"
        pair := "ab"
        print single + pair
        single[0] = "a"
        single[0] = "b"
        pair[0] = "c"
        pair[1] = "d"
    }
    // expect: éab
    // expect: éab
}
