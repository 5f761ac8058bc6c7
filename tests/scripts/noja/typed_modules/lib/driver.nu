use horn from "modes"

export fun greet(): string -> horn() + horn()
