// arguments: one --two 3
fun main(argv: [string]) {
    print argv[0] != "" // expect: true
    print argv[1] // expect: arguments.nu
    print argv[2:] // expect: [one, --two, 3]
}
