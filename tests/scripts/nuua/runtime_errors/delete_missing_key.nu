fun main() {
    prices := {tea: 3}
    delete prices["coffee"] // runtime error: coffee
}
