fun main() {
    for word, i in ["a", "b"] => print word + i as string
    // expect: a0
    // expect: b1
    for letter, i in "é€🦀" => print letter + i as string
    // expect: é0
    // expect: €1
    // expect: 🦀2
    for value, key in {z: 1, a: 2} => print key + value as string
    // expect: z1
    // expect: a2
    for value in {only: true} => print value // expect: true
    for n, i in 5..7 => print [n, i]
    // expect: [5, 0]
    // expect: [6, 1]
    nothing: [int]
    for n in nothing => print "never"
    for letter in "" => print "never"
}
