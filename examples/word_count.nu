// Counts the words on standard input, a line at a time, and charts the most frequent.
//
//     fourge examples/word_count.nu [HOW_MANY] < README.md

use at_end, read_line from "io"
use fold, sort, sum from "list"
use lower, upper, words, parse_int, pad_left, pad_right from "string"

BAR_WIDTH := 40

// What has an upper and a lower case is a letter, in any alphabet that has cases.
fun is_letter(character: string): bool -> lower(character) != upper(character)

// Drops the punctuation around a word, but keeps that within it, as in "don't".
fun stripped(word: string): string {
    start := 0
    end := len(word)
    while start < end and !is_letter(word[start]) => start += 1
    while start < end and !is_letter(word[end - 1]) => end -= 1
    return word[start:end]
}

fun count_words(): {int} {
    counts: {int}
    while !at_end() {
        for piece in words(lower(read_line())) {
            word := stripped(piece)
            if word != "" => counts[word] = get(counts, word, 0) + 1
        }
    }
    return counts
}

fun main(argv: [string]) {
    how_many := 10
    if len(argv) > 2 => how_many = max(parse_int(argv[2]), 0)

    counts := count_words()
    print sum(values(counts)) as string + " words, " + len(counts) as string + " different"

    // Sorting is stable, so words with the same count stay in alphabetical order.
    ranked := keys(counts)
    sort(ranked)
    sort(ranked, fun (a: string, b: string): bool -> counts[a] > counts[b])

    top := ranked[:how_many]
    width := fold(top, 0, fun (widest: int, word: string): int -> max(widest, len(word)))
    for word in top {
        bar := "#" * max(div(counts[word] * BAR_WIDTH, counts[top[0]]), 1)
        print pad_right(word, width) + pad_left(counts[word] as string, 8) + " " + bar
    }
}
