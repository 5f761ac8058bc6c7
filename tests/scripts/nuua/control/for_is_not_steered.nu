fun main() {
    seen: [int]
    limit := 8
    for n, i in 0..limit {
        push(seen, n + i)
        n = 100
        i = 100
        limit = 0
    }
    print seen // expect: [0, 2, 4, 6, 8, 10, 12, 14]

    items := [1, 2, 3]
    total := 0
    for n in items {
        items = [0]
        total += n
    }
    print total // expect: 6

    text := "abc"
    copied := ""
    for letter in text {
        text[2] = "z"
        copied += letter
    }
    print copied + text // expect: abcabz
}
