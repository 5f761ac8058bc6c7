// needs: osr
class Account {
    balance: float
    name: string
}

lookups := 0
account := Account{balance: 64.0}

fun find(): Account {
    lookups += 1
    return account
}

fun key(): int {
    lookups += 1
    return 7
}

fun main() {
    table := {7: 1}
    for i in 0..10 {
        find().balance *= 2.0
        find().balance -= 1.0
        find().name += "x"
        table[key()] <<= 1
    }
    find().balance %= 1000.0
    find().name *= 2
    print [lookups, table[7], len(account.name)] // expect: [42, 1024, 20]
    print account.balance // expect: 513.000000
}
