// needs: osr
use "string"

fun show(pieces: [string]) => print len(pieces) as string + " <" + join(pieces, "|") + ">"

fun main() {
    show(split(",a,,b,", ",")) // expect: 5 <|a||b|>
    show(split("a→→b→c", "→→")) // expect: 2 <a|b→c>
    show(split("", ",")) // expect: 1 <>
    show(split("añ€", "")) // expect: 3 <a|ñ|€>
    show(words(" one\ttwo\n\u{a0}three\u{3000}")) // expect: 3 <one|two|three>
    show(words("  ")) // expect: 0 <>
    show([trim("\t a b\u{2003}\r\n"), trim("  "), join([], "-")]) // expect: 3 <a b||>
    print [upper("straße é1"), lower("ÀB Ç")] // expect: [STRASSE É1, àb ç]
    print [replace("aaaaa", "aa", "b"), replace("é-é", "é", "éé"), replace("ab", "x", "y")] // expect: [bba, éé-éé, ab]
    print [find("añob", "ob"), find("abab", "b"), find("ab", "x"), find("ab", "")] // expect: [2, 1, -1, 0]
    print [starts_with("éa", "é"), starts_with("a", "ab"), starts_with("", "")] // expect: [true, false, true]
    print [ends_with("aé", "é"), ends_with("ab", "a"), ends_with("a", "")] // expect: [true, false, true]
    show([pad_left("é", 3), pad_right("é", 3)]) // expect: 2 <  é|é  >
    show([pad_left("long", 2), pad_right("long", -9223372036854775808)]) // expect: 2 <long|long>
    print [ord("A"), ord("é"), ord("🦀"), ord(chr(0)), ord(chr(0x10ffff))] // expect: [65, 233, 129408, 0, 1114111]

    shifted := ""
    for letter in "hello, world" => shifted += upper(chr(ord(letter) + 1))
    print shifted // expect: IFMMP-!XPSME
}
