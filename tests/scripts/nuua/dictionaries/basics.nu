fun main() {
    ages := {zoe: 30, al: 4}
    ages["mia"] = 51
    ages["zoe"] = 31
    print ages // expect: {zoe: 31, al: 4, mia: 51}
    delete ages["zoe"]
    ages["zoe"] = 32
    print ages // expect: {al: 4, mia: 51, zoe: 32}
    print [ages["m" + "ia"], len(ages), get(ages, "al", -1), get(ages, "bo", -1)] // expect: [51, 3, 4, -1]
    print [has(ages, "al"), has(ages, "")] // expect: [true, false]
    ages[""] = 0
    print has(ages, "") // expect: true
    print {outer: {inner: [1.5]}} // expect: {outer: {inner: [1.500000]}}
}
