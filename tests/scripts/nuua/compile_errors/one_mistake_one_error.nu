fun main() {
    total := unknown + 1 // compile error: unknown
    doubled := [total * 2]
    print doubled[0].field + total(1)
}
