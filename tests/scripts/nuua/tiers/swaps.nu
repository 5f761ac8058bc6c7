// needs: osr
fun main() {
    a := 1
    b := 2
    c := 3
    x := 0.5
    y := 1.5
    left := "left"
    right := "right"
    for i in 0..101 {
        first := a
        a = b
        b = c
        c = first
        z := x
        x = y
        y = z
        other := left
        left = right
        right = other
    }
    print [a, b, c] // expect: [3, 1, 2]
    print [x, y] // expect: [1.500000, 0.500000]
    print [left, right] // expect: [right, left]
}
