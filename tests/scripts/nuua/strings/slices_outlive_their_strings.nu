// Long slices share the bytes of strings that are otherwise dead, and grow into the same room.
fun middle(seed: int): string -> ("é" + seed as string + "-" * 100 + seed as string + "語")[1:-1]

fun main() {
    kept: [string]
    for seed in 0..10 => push(kept, middle(seed))
    ends := ""
    for each in kept => ends += each[0] + each[101]
    print ends // expect: 00112233445566778899

    text := kept[1]
    for i in 0..5 => text = "<" + text + "ñ"
    one := "a" + text + "b"
    other := "c" + text + "d"
    cut := "e" + one[1:-1] + "f"
    for each in [text, one, other, cut] => print each[:2] + each[60] + each[-2:]
    // expect: <<-ññ
    // expect: a<-ñb
    // expect: c<-ñd
    // expect: e<-ñf
}
