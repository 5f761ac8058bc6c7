fun main() {
    n := 0..6
    print [n[1:4], n[:2], n[4:], n[:]] // expect: [[1, 2, 3], [0, 1], [4, 5], [0, 1, 2, 3, 4, 5]]
    print [n[::2], n[1::2], n[1:5:3], n[:3:]] // expect: [[0, 2, 4], [1, 3, 5], [1, 4], [0, 1, 2]]
    print [n[-2:], n[:-4], n[-100:1], n[5:100]] // expect: [[4, 5], [0, 1], [0], [5]]
    print [n[::-1], n[4:1:-2], n[:3:-1], n[100:-100:-5]] // expect: [[5, 4, 3, 2, 1, 0], [4, 2], [5, 4], [5, 0]]
    print [n[3:3], n[4:2], n[2:4:-1], n[6:], n[-100::-1]] // expect: [[], [], [], [], []]
    low := -9223372036854775808
    high := 9223372036854775807
    print [n[1::high], n[::low], n[low:high:3], n[high:low:-3]] // expect: [[1], [5], [0, 3], [5, 2]]
    copy := n[:]
    copy[0] = 9
    print n[0] // expect: 0

    text := "résumé"
    print [text[1:4], text[:2], text[-2:], text[::2], text[::-1]] // expect: [ésu, ré, mé, rsm, émusér]
    print ["plain"[1:-1], "plain"[::-2]] // expect: [lai, nap]
    print text[4:2] == "" // expect: true
}
