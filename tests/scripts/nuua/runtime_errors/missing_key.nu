fun main() {
    prices := {tea: 3}
    print prices["tea"] // expect: 3
    print prices["coffee"] // runtime error: coffee
}
