use square from "arithmetic"

export class Square {
    side: int

    fun area(): int -> square(self.side)
}

export fun unit(): Square -> Square!{side: helper()}

fun helper(): int -> 1
