// needs: osr
fun over_string(text: string): string {
    reversed := ""
    for letter, i in text => reversed = letter + i as string + reversed
    return reversed
}

fun over_dictionary(table: {int}): string {
    joined := ""
    for value, key in table => joined += key * value
    return joined
}

fun over_list(items: [float]): float {
    total := 0.0
    for x, i in items => total += x * i as float
    return total
}

fun main() {
    print over_string("aébü€cd🦀") // expect: 🦀7d6c5€4ü3b2é1a0
    print over_dictionary({a: 1, b: 2, c: 1, d: 2, e: 1, f: 2, g: 1, h: 2}) // expect: abbcddeffghh
    print over_list([0.5] * 9) // expect: 18.000000
}
