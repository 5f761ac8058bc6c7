fun main() {
    for i in 0..3 {
        leave := fun () => break // compile error: break
    }
    wrong := fun (): int -> "text" // compile error: string
    silent := fun (n: int): int { // compile error: return
        if n > 0 => return n
    }
    early := fun (): int -> later // compile error: later
    later := 1
}
