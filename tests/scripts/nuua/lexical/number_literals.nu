fun main() {
    print [0xff, 0xFF, 0b101, 1_000, 0xdead_beef, 0b1111_0000] // expect: [255, 255, 5, 1000, 3735928559, 240]
    print [0xffffffffffffffff, 0x8000000000000000] // expect: [-1, -9223372036854775808]
    print [1e9, 2.5e-3, 1.5e+2, 1_000.5] // expect: [1000000000.000000, 0.002500, 150.000000, 1000.500000]
    print 0x1e+1 // expect: 31
    print 0x1..0b11 // expect: [1, 2]
}
