fun note(log: [int], id: int, result: bool): bool {
    push(log, id)
    return result
}

fun main() {
    log: [int]
    print note(log, 1, false) and note(log, 2, true) // expect: false
    print note(log, 3, true) or note(log, 4, true) // expect: true
    print note(log, 5, true) and note(log, 6, false) or note(log, 7, true) // expect: true
    if !(note(log, 8, false) or note(log, 9, false)) and note(log, 10, true) => print log
    // expect: [1, 3, 5, 6, 7, 8, 9, 10]
    print len(log) > 100 and log[100] == 0 // expect: false
}
