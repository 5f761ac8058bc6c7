// Writes a ledger as text, escapes it a character at a time, and scans it back: appending, indexing and slicing.

use ord from "string"

LINES := 2000
LEDGERS := 280
GOODS := ["rope", "salt & pepper", "lamp oil", "nails <small>", "canvas", "tar", "dried figs"]

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

fun write_ledger(): string {
    text := ""
    for line in 1...LINES {
        goods := GOODS[random(len(GOODS))]
        text += line as string + ": " + goods + " = " + random(100_000) as string + ";\n"
    }
    return text
}

fun escape(text: string): string {
    escaped := ""
    for character in text {
        if character == "<" => escaped += "&lt;"
        elif character == ">" => escaped += "&gt;"
        elif character == "&" => escaped += "&amp;"
        else => escaped += character
    }
    return escaped
}

fun is_digit(character: string): bool -> character >= "0" and character <= "9"

fun is_letter(character: string): bool -> character >= "a" and character <= "z"

class Totals {
    numbers: int
    words: int
    figs: int

    fun scan(text: string) {
        at := 0
        while at < len(text) {
            if is_digit(text[at]) {
                number := 0
                while is_digit(text[at]) {
                    number = number * 10 + ord(text[at]) - ord("0")
                    at += 1
                }
                self.numbers += number
            } elif is_letter(text[at]) {
                start := at
                while is_letter(text[at]) => at += 1
                self.words += 1
                if text[start:at] == "figs" => self.figs += 1
            } else {
                at += 1
            }
        }
    }
}

fun main() {
    totals := Totals{}
    for ledger in 0..LEDGERS => totals.scan(escape(write_ledger()))
    print totals.numbers
    print totals.words
    print totals.figs
}
