use tick from "shared"

first := tick()

export fun started_at(): int -> first
