fun main() {
    print [[1, 2] == [1, 2], [1, 2] == [2, 1], [1] == [1, 1], [1] != [2]] // expect: [true, false, false, true]
    print [[["a" + "b"]] == [["ab"]], [["a"]] == [["b"]]] // expect: [true, false]
    print [[{k: [1]}] == [{k: [1]}], [{k: [1]}] == [{k: [2]}]] // expect: [true, false]
    print [true, false] == [true, false] // expect: true
}
