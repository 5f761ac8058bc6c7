fun main() {
    extern := 1
    div := 2
    assert := 3
    exit := 4
    i32 := 5
    print extern + div + assert + exit + i32 // expect: 15
}
