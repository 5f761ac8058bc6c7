// Paths that test the same bools join again, or thirty tests would need 2^30 blocks.
fun score(a: bool, b: bool): int {
    t := 0
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    if a and b => t += 1
    return t
}

fun main() {
    s := 0
    for i in 0..600 => s += score(i % 2 == 0, i % 3 == 0)
    print s // expect: 3000
}
