// needs: osr
use "lib/plugin"
use "lib/registry" // expect: registry starts

own_id := register("main")

fun main() {
    print [plugin_id, own_id] // expect: [101, 102]
    print names // expect: [plugin, main]
    total := 0
    for i in 0..10 {
        register("more")
        total += next_id
    }
    names[0] = "changed"
    print total as string + " " + names[0] // expect: 1075 changed
}
