extern "libc.so.6" fun strlen(text: string): int
extern "libc.so.6" fun strcmp(a: string, b: string): i32
extern "libc.so.6" fun strstr(text: string, part: string): string
extern "libc.so.6" fun strchr(text: string, byte: i32): string

fun main() {
    print [strlen(""), strlen("a"), strlen("naïve")] // expect: [0, 1, 6]
    print strcmp("ab", "b") < 0 // expect: true

    // A string that shares its bytes with a longer one still ends where it should.
    text := "x" * 100
    shorter := text + "y"
    longer := shorter + "z"
    print [strlen(shorter), strlen(longer)] // expect: [101, 102]

    found: [string]
    for part in ["b", "c", "d", "b", "c", "d"] => push(found, strstr("abc", part))
    print found // expect: [bc, c, , bc, c, ]
    print strchr("é!", 0xa9) == "\u{fffd}!" // expect: true

    print strlen("a\u{0}b") // runtime error: a NUL character
}
