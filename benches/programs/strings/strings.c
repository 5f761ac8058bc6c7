#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINES = 2000, LEDGERS = 280 };
static const char *GOODS[] = {"rope", "salt & pepper", "lamp oil", "nails <small>", "canvas", "tar", "dried figs"};

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

typedef struct {
    char *bytes;
    size_t length, capacity;
} Text;

static inline void append(Text *text, const char *bytes, size_t length) {
    if (text->length + length > text->capacity) {
        text->capacity = 2 * (text->length + length);
        text->bytes = realloc(text->bytes, text->capacity);
    }
    memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
}

static void append_number(Text *text, long number) {
    char digits[20], *end = digits + sizeof digits, *start = end;
    do *--start = '0' + number % 10;
    while (number /= 10);
    append(text, start, end - start);
}

static Text write_ledger(void) {
    Text text = {0};
    for (int line = 1; line <= LINES; line++) {
        const char *goods = GOODS[random_below(sizeof GOODS / sizeof *GOODS)];
        append_number(&text, line);
        append(&text, ": ", 2);
        append(&text, goods, strlen(goods));
        append(&text, " = ", 3);
        append_number(&text, random_below(100000));
        append(&text, ";\n", 2);
    }
    return text;
}

static Text escape(Text text) {
    Text escaped = {0};
    for (size_t i = 0; i < text.length; i++) {
        char character = text.bytes[i];
        if (character == '<') append(&escaped, "&lt;", 4);
        else if (character == '>') append(&escaped, "&gt;", 4);
        else if (character == '&') append(&escaped, "&amp;", 5);
        else append(&escaped, &character, 1);
    }
    return escaped;
}

static bool is_digit(char character) { return character >= '0' && character <= '9'; }

static bool is_letter(char character) { return character >= 'a' && character <= 'z'; }

typedef struct {
    long numbers, words, figs;
} Totals;

static void scan(Totals *totals, Text text) {
    const char *at = text.bytes, *end = at + text.length;
    while (at < end) {
        if (is_digit(*at)) {
            long number = 0;
            while (is_digit(*at)) number = number * 10 + *at++ - '0';
            totals->numbers += number;
        } else if (is_letter(*at)) {
            const char *start = at;
            while (is_letter(*at)) at++;
            totals->words++;
            if (at - start == 4 && memcmp(start, "figs", 4) == 0) totals->figs++;
        } else {
            at++;
        }
    }
}

int main(void) {
    Totals totals = {0};
    for (int ledger = 0; ledger < LEDGERS; ledger++) {
        Text text = write_ledger(), escaped = escape(text);
        scan(&totals, escaped);
        free(text.bytes);
        free(escaped.bytes);
    }
    printf("%ld\n%ld\n%ld\n", totals.numbers, totals.words, totals.figs);
}
