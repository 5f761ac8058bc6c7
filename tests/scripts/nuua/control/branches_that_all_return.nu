fun size(n: int): string {
    if n < 10 => return "small"
    elif n < 100 {
        if n % 2 == 0 => return "even"
        else => return "odd"
    } else => return "large"
}

fun main() => print [size(1), size(12), size(13), size(100)] // expect: [small, even, odd, large]
