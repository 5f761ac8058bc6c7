// Each loop would copy hundreds of gigabytes if it were quadratic.
// skip: gc-stress
use find, trim from "string"

class Holder {
    text: string
}

fun after_word(text: string): string -> trim(text[find(text, " ") + 1:])

fun wrapped(text: string): string -> "«" + text + "»"

fun main() {
    rest := "añb  " * 400_000 + "."
    words := 0
    while len(rest) > 1 {
        rest = after_word(rest)
        words += 1
    }
    print words // expect: 400000

    holder := Holder{}
    for i in 0..400_000 => holder.text = wrapped(holder.text)
    for i in 0..400_000 => holder.text = "ab" + holder.text
    print len(holder.text) // expect: 1600000

    openings := 0
    while len(holder.text) > 0 {
        if holder.text[div(len(holder.text), 2)] == "«" => openings += 1
        holder.text = holder.text[3:-1]
    }
    print openings // expect: 400000
}
