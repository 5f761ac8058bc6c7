// Parses, groups, sorts and formats sales: many lukewarm functions, with most of the time in the library.

use sort, map, sum from "list"
use split, join, parse_int, pad_left, pad_right from "string"

REGIONS := ["north", "south", "east", "west", "coast", "islands", "hills"]

class Sale {
    region: string
    cents: int
}

fun make_line(n: int): string -> REGIONS[n * n % 11 % len(REGIONS)] + "," + (n * 7919 % 10_000) as string

fun parse(line: string): Sale {
    fields := split(line, ",")
    return Sale{region: fields[0], cents: parse_int(fields[1])}
}

fun money(cents: int): string -> pad_left(fixed(cents / 100, 2), 12)

fun main() {
    sales := map(split(join(map(1...6000, make_line), "\n"), "\n"), parse)
    sort(sales, fun (a: Sale, b: Sale): bool -> a.cents < b.cents)
    by_region: {[int]}
    for sale in sales {
        if !has(by_region, sale.region) => by_region[sale.region] = []
        push(by_region[sale.region], sale.cents)
    }
    for amounts, region in by_region {
        print pad_right(region, 8) + money(sum(amounts)) + money(amounts[div(len(amounts), 2)])
    }
}
