export fun answer(): int -> "forty-two"
