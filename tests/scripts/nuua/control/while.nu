fun main() {
    n := 27
    steps := 0
    while n != 1 {
        if n % 2 == 0 => n = div(n, 2)
        else => n = 3 * n + 1
        steps += 1
    }
    print steps // expect: 111
    while false => print "never"
    while steps > 100 => steps -= 7
    print steps // expect: 97
}
