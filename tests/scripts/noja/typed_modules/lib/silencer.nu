use horn from "modes"

export fun silence() => horn = fun (): string -> ""
