// needs: osr
fun noted(name: string, value: int): int {
    print name
    return value
}

first := noted("first", 2) // expect: first
second: int = noted("second", first * 10) // expect: second
unset: [string]
SCALE := 0.5
count := 0

fun tick() => count += first

fun main() {
    print "main" // expect: main
    total := 0.0
    for i in 0..30 {
        tick()
        total += count as float * SCALE
        if i % 10 == 0 => push(unset, "n" + count as string)
    }
    print [count, second, total as int] // expect: [60, 20, 465]
    print unset // expect: [n2, n22, n42]
    count := count + 1
    tick()
    print count // expect: 61
}
