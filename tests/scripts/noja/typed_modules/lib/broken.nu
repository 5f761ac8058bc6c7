export fun f(): int -> missing
