// needs: osr
// A compiled loop takes a variable for a constant only if every way to the loop gives it the same value.
fun work(is_wide: bool): int {
    size := 3
    width := 2
    if is_wide => width = 5
    grown := 1
    total := 0
    for round in 0..3 {
        for i in 0..20 {
            for j in 0..size => total += j * width + grown
        }
        grown += 1
    }
    return total
}

fun main() {
    print work(false) // expect: 720
    print work(true) // expect: 1260
}
