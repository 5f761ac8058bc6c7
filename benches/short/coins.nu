// The ways to pay a sum in coins: one loop, entered while it runs.

fun main() {
    amount := 30_000
    ways := [0] * (amount + 1)
    ways[0] = 1
    for coin in [1, 2, 5, 10, 20, 50, 100, 200] {
        for paid in coin...amount => ways[paid] = (ways[paid] + ways[paid - coin]) % 1_000_000_007
    }
    print ways[amount]
}
