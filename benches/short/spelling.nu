// Counts the close pairs among made-up words, by edit distance: nested loops over short strings.

fun distance(a: string, b: string): int {
    above := 0...len(b)
    for letter, i in a {
        row := [i + 1]
        for other, j in b => push(row, min(above[j] + (letter != other) as int, min(above[j + 1], row[j]) + 1))
        above = row
    }
    return above[len(b)]
}

fun main() {
    words: [string]
    for start in ["un", "re", "over", "mis", "pre"] {
        for stem in ["read", "lead", "count", "place"] {
            for ending in ["", "ing", "able", "ers"] => push(words, start + stem + ending)
        }
    }
    neighbours := 0
    for word, i in words {
        for other in words[:i] {
            if distance(word, other) <= 2 => neighbours += 1
        }
    }
    print neighbours
}
