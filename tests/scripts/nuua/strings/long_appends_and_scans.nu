// Either loop would run for hours if it were quadratic.
// skip: gc-stress
fun main() {
    text := ""
    for i in 0..500000 => text = text + "aé"
    accents := 0
    for i in 0..len(text) {
        if text[i] == "é" => accents += 1
    }
    print [len(text), accents] // expect: [1000000, 500000]
}
