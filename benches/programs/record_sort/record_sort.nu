// Merge sort of objects by two fields, into new lists at every level.

ORDERS := 50_000
ROUNDS := 25

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

class Order {
    day: int
    price: int
    id: int
}

fun precedes(a: Order, b: Order): bool {
    if a.day != b.day => return a.day < b.day
    return a.price < b.price
}

fun sorted(orders: [Order]): [Order] {
    if len(orders) < 2 => return orders
    middle := div(len(orders), 2)
    left := sorted(orders[:middle])
    right := sorted(orders[middle:])
    merged: [Order]
    i := 0
    j := 0
    while i < len(left) or j < len(right) {
        if i == len(left) or (j < len(right) and precedes(right[j], left[i])) {
            push(merged, right[j])
            j += 1
        } else {
            push(merged, left[i])
            i += 1
        }
    }
    return merged
}

fun main() {
    checksum := 0
    for round in 0..ROUNDS {
        orders: [Order]
        for id in 0..ORDERS => push(orders, Order{day: random(365), price: random(10_000), id: id})
        for order, rank in sorted(orders) => checksum += order.id * (rank % 100)
    }
    print checksum
}
