// needs: osr
class Cell {
    value: int
}

fun main() {
    one := Cell!{value: 1}
    twin := Cell!{value: 1}
    alias := one
    print [one == alias, one == twin, one != twin] // expect: [true, false, true]
    print [[one] == [alias], [one] == [twin]] // expect: [true, false]
    print [{k: one} == {k: alias}, {k: one} == {k: twin}] // expect: [true, false]
    matches := 0
    for cell in [one, twin, alias] * 10 => if cell == one => matches += 1
    print matches // expect: 20
}
