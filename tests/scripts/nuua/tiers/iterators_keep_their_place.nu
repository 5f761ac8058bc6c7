// The innermost loop gets hot while each kind of iterator around it is halfway.
// needs: osr
fun main() {
    visited := ""
    total := 0
    for value, key in {p: 1, q: 2} {
        for letter, i in "é€" {
            for item, j in [3, 4] {
                visited += key + letter + i as string + j as string + "."
                for k in 0..value * 10 => total += item
            }
        }
    }
    print visited // expect: pé00.pé01.p€10.p€11.qé00.qé01.q€10.q€11.
    print total // expect: 420
}
