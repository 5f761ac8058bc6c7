// Each loop would copy hundreds of gigabytes if it were quadratic.
// skip: gc-stress
use starts_with from "string"

fun is_at(text: string, index: int, wanted: string): bool -> text[index:index + 1] == wanted

fun reversed(text: string): string {
    for i in 0..div(len(text), 2) {
        kept := text[i]
        text[i] = text[len(text) - 1 - i]
        text[len(text) - 1 - i] = kept
    }
    return text
}

fun main() {
    text := "ab" * 500_000
    for i in 0..len(text) {
        if text != "" and starts_with(text, "a") and is_at(text, i, "b") => text[i] = "x"
    }
    print text[:4] // expect: axax

    for i in 0..len(text) {
        if is_at(text, i, "x") => text[i] = "語"
        text += "é"
    }
    print text[999_997:1_000_002] // expect: 語a語éé
    print reversed(text)[999_998:1_000_003] + text[0] // expect: éé語a語a

    built := ""
    for i in 0..1_000_000 {
        built += "a"
        built[div(i, 2)] = "b"
    }
    print built[499_998:500_002] // expect: bbaa
}
