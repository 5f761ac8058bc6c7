class Label {
    text: string
}

fun scribble(text: string): string {
    text[0] = "#"
    return text
}

fun fresh(): string -> "abc"

fun main() {
    original := fresh()
    copy := original
    copy[1] = "X"
    print [original, copy, scribble(original), original, fresh()] // expect: [abc, aXc, #bc, abc, abc]

    label := Label!{text: original}
    items := [original, original]
    table := {key: original}
    label.text[0] = "1"
    items[1][1] = "2"
    table["key"][2] = "3"
    print [label.text, items[0], items[1], table["key"], original] // expect: [1bc, abc, a2c, ab3, abc]
    delete label.text[0]
    delete items[0][1]
    delete table["key"][2]
    print [label.text, items[0], table["key"], original] // expect: [bc, ac, ab, abc]
}
