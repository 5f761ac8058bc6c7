// skip: gc-stress
class Slot {
    value: [int]
}

fun main() {
    slots: [Slot]
    for i in 0..100 => push(slots, Slot!{})
    lists := [[0]] * 100
    table: {[int]}
    pushed: [[int]]
    wrong := 0
    for round in 0..100 {
        for i in 0..100 {
            slots[i].value = [round, i]
            lists[i] = [round, i]
            table[i as string] = [round, i]
        }
        push(pushed, [round])
        for i in 0..1000 => lists[0] = [-1] * 100
        for i in 1..100 {
            expected := [round, i]
            if slots[i].value != expected or lists[i] != expected or table[i as string] != expected => wrong += 1
        }
    }
    for item, i in pushed => if item != [i] => wrong += 1
    print wrong // expect: 0
}
