// Counts the words of a made-up text, and its pairs of words: dictionaries with old and freshly joined string keys.

VOCABULARY := 5000
TEXT_LENGTH := 100_000
TEXTS := 11
SYLLABLES := ["ka", "lo", "mi", "ren", "tu", "sha", "vo", "ne", "dri", "pa", "quo", "zel"]

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

fun random_word(): string {
    word := ""
    for i in 0..2 + random(3) => word += SYLLABLES[random(len(SYLLABLES))]
    return word
}

fun report(counts: {int}): string {
    commonest := ""
    most := 0
    for count, key in counts {
        if count > most or (count == most and key < commonest) {
            commonest = key
            most = count
        }
    }
    return len(counts) as string + " " + commonest + " " + most as string
}

fun main() {
    vocabulary: [string]
    for i in 0..VOCABULARY => push(vocabulary, random_word())

    // As in real text, a few words are far commoner than the rest.
    stock: [string]
    for word, rank in vocabulary {
        for i in 0..div(VOCABULARY, rank + 1) => push(stock, word)
    }

    for text in 0..TEXTS {
        words: {int}
        pairs: {int}
        previous := ""
        for i in 0..TEXT_LENGTH {
            word := stock[random(len(stock))]
            words[word] = get(words, word, 0) + 1
            pair := previous + " " + word
            pairs[pair] = get(pairs, pair, 0) + 1
            previous = word
        }
        print report(words) + ", " + report(pairs)
    }
}
