fun announce(): int {
    print "registry starts"
    return 100
}

export next_id := announce()
export names: [string]
hidden := 1

export fun register(name: string): int {
    push(names, name)
    next_id += hidden
    return next_id
}
