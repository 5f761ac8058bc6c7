class Account {
    balance: int

    fun deposit(amount: int) => self.balance += amount
}

fun average(a: int, b: int): float -> (a + b) / 2

fun main() {
    account := Account!{}
    print acount // compile error: acount
    print averge(1, 2) // compile error: averge
    print account.balence // compile error: balence
    account.deposite(1) // compile error: deposite
    other: Acount // compile error: Acount
    print Account!{ballance: 1} // compile error: ballance
}
