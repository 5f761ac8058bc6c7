// Each loop would run for hours if it were quadratic.
// skip: gc-stress
class Log {
    text: string
}

shared := ""

fun main() {
    log := Log{}
    texts := [""]
    captured := ""
    add := fun (piece: string) => captured += piece
    for i in 0..1_000_000 {
        log.text += "é€"
        texts[0] += "ab"
        shared += "ab"
        add("ab")
    }
    print [len(log.text), len(texts[0]), len(shared), len(captured)] // expect: [2000000, 2000000, 2000000, 2000000]

    last := len(log.text) - 1
    unlike := 0
    for i in 0...last => if log.text[last - i] != log.text[i] => unlike += 1
    print unlike // expect: 2000000
}
