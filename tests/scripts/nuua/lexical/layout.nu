class Box
{
    size: int
}

fun sign(n: int): string {
    if n < 0 {
        return "negative"
    }
    elif n == 0 {
        return "zero"
    }
    else {
        return "positive"
    }
}

fun parity(n: int) {
    if n == 0 => print "none"
    elif n % 2 == 1 => print "odd"
    else => print "even"
}

fun main() {
    print [sign(-4), sign(0), sign(4)] // expect: [negative, zero, positive]
    for n in 0..3 => parity(n)
    // expect: none
    // expect: odd
    // expect: even
    for i in 1..3 => for j in 1..3 => if i == j => print i * j
    // expect: 1
    // expect: 4
    print Box!{size: 2} // expect: Box!{size: 2}
    print // expect:
}
