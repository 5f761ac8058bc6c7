// Short strings are compared a word at a time, by operators and by dictionaries. Every byte counts, and no padding does.

LETTERS := "abcdefghijklmnopqrstuvwxyz"

fun faults(length: int): int {
    text := LETTERS[:length]
    places: {int}
    places[text] = -1
    wrong := 0
    for at in 0..length {
        other := text[:at] + "~" + text[at + 1:]
        places[other] = at
        if text == other or !(text < other) or other < text => wrong += 1
    }
    for at in 0..length {
        twin := text[:at] + text[at:]
        if twin != text or twin < text or text < twin or places[twin] != -1 => wrong += 1
        if places[LETTERS[:at] + "~" + LETTERS[at + 1:length]] != at => wrong += 1
        if has(places, text[:at]) or !(text[:at] < text) => wrong += 1
    }
    if !(text < text + "\0") => wrong += 1
    return wrong
}

fun main() {
    total := 0
    for length in 0..20 => total += faults(length)
    print total // expect: 0
}
