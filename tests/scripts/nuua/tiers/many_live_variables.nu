// More live variables than the machine has registers, across an entry into the innermost of three loops.
// needs: osr
class Tally {
    passes: int
}

fun main() {
    a := 1
    b := 2
    c := 3
    d := 4
    e := 5
    f := 6
    g := 7
    h := 8
    i := 9
    j := 10
    k := 11
    l := 12
    m := 13
    n := 14
    o := 15
    p := 16
    q := 17
    r := 18
    s := 0.5
    t := 1.5
    u := 2.5
    v := 3.5
    w := 4.5
    x := 5.5
    y := 6.5
    z := 7.5
    flag := false
    tally := Tally!{}
    untouched := ["kept" + a as string]
    for outer in 0..3 {
        middle := 0
        while middle < 3 {
            for inner in 0..11 {
                a = (a + r + outer * middle + inner) % 1009
                b = (b + a) % 1009
                c = (c + b) % 1009
                d = (d + c) % 1009
                e = (e + d) % 1009
                f = (f + e) % 1009
                g = (g + f) % 1009
                h = (h + g) % 1009
                i = (i + h) % 1009
                j = (j + i) % 1009
                k = (k + j) % 1009
                l = (l + k) % 1009
                m = (m + l) % 1009
                n = (n + m) % 1009
                o = (o + n) % 1009
                p = (p + o) % 1009
                q = (q + p) % 1009
                r = (r + q) % 1009
                s = s * 0.5 + inner as float
                t = (t + s) * 0.5
                u = (u + t) * 0.5
                v = (v + u) * 0.5
                w = (w + v) * 0.5
                x = (x + w) * 0.5
                y = (y + x) * 0.5
                z = (z + y) * 0.5
                flag = !flag
                tally.passes += 1
            }
            middle += 1
        }
    }
    print [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r]
    // expect: [805, 911, 605, 93, 934, 41, 79, 485, 510, 504, 533, 207, 999, 527, 448, 905, 606, 704]
    print [s, t, u, v, w, x, y, z]
    // expect: [18.010747, 16.069887, 14.247465, 12.632828, 11.309042, 10.327947, 9.696433, 9.377403]
    print flag // expect: true
    print tally // expect: Tally!{passes: 99}
    print untouched // expect: [kept1]
}
