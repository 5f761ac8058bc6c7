fun main() {
    text := ""
    stages: [string]
    for i in 0..100 {
        text += (i % 10) as string
        push(stages, text)
    }
    left := text + "L"
    right := text + "R"
    branch := stages[49] + "!"
    print [left[99:], right[99:], text[99:], branch[49:], stages[50][49:]] // expect: [9L, 9R, 9, 9!, 90]
    text += text
    print [len(text), len(stages[99])] // expect: [200, 100]
    print stages[2] // expect: 012
}
