fun main() {
    text := "aé€🦀z"
    print [len(text), text as int] // expect: [5, 5]
    backwards := ""
    for i in 0..len(text) => backwards += text[len(text) - 1 - i]
    print backwards // expect: z🦀€éa
    print text[1:4] // expect: é€🦀
    text[0] = "日"
    text[3] = "b"
    delete text[1]
    print text // expect: 日€bz
    print text[2:] == "bz" // expect: true
    print {bz: 1}[text[2:]] // expect: 1
}
