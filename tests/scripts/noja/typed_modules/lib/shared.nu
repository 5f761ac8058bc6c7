calls := start()

fun start(): int {
    print "shared starts"
    return 0
}

export fun tick(): int -> calls += 1
