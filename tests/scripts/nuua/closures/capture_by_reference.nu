// needs: osr
fun counter(step: int): (-> int) {
    count := 0
    return fun (): int {
        count += step
        return count
    }
}

fun main() {
    total := 0
    text := ""
    ratio := 1.0
    add := fun (n: int) {
        total += n
        text += "."
        ratio *= 2.0
    }
    read := fun (): int -> total
    for i in 0..20 {
        add(i)
        total += 1
    }
    print [total, read(), len(text), ratio as int] // expect: [210, 210, 20, 1048576]

    ones := counter(1)
    tens := counter(10)
    for i in 0..20 => ones()
    print [ones(), tens()] // expect: [21, 10]
}
