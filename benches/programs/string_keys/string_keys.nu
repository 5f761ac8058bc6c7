// Sales looked up in a catalogue by product code, and totalled by region: dictionaries read with existing strings.

PRODUCTS := 4000
SALES := 50_000
PASSES := 200
REGIONS := ["north", "south", "east", "west", "coast", "highlands", "islands", "capital"]

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

class Sale {
    code: string
    region: string
    amount: int
}

fun code_of(number: int): string -> "item-" + (number * 7919) as string

fun main() {
    prices: {int}
    for number in 0..PRODUCTS => prices[code_of(number)] = 1 + random(500)

    // One code in eleven is not in the catalogue.
    sales: [Sale]
    for i in 0..SALES {
        code := code_of(random(PRODUCTS + div(PRODUCTS, 10)))
        push(sales, Sale{code: code, region: REGIONS[random(len(REGIONS))], amount: 1 + random(9)})
    }

    takings: {int}
    for region in REGIONS => takings[region] = 0
    unknown := 0
    for pass in 0..PASSES {
        for sale in sales {
            if has(prices, sale.code) => takings[sale.region] += prices[sale.code] * sale.amount
            else => unknown += 1
        }
    }
    for region in REGIONS => print region + " " + takings[region] as string
    print unknown
}
