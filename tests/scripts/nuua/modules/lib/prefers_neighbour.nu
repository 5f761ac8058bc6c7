use int_min from "utils"

export fun which(): string -> int_min(1, 2)
