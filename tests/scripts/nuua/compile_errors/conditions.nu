fun main() {
    if 1 => print "if" // compile error: bool
    while "yes" => print "while" // compile error: bool
    print true and 1 // compile error: bool
    print !0 // compile error: bool
}
