// Working with text. Lengths, widths and indexes count characters, not bytes.

export fun strlen(text: string): int = length

export fun split(text: string, separator: string): [string] = split
export fun words(text: string): [string] = words
export fun join(parts: [string], separator: string): string = join

export fun trim(text: string): string = trim
export fun upper(text: string): string = upper
export fun lower(text: string): string = lower
export fun replace(text: string, old: string, new: string): string = replace

export fun find(text: string, part: string): int = find
export fun starts_with(text: string, prefix: string): bool = starts_with
export fun ends_with(text: string, suffix: string): bool = ends_with

export fun pad_left(text: string, width: int): string {
    if width <= len(text) => return text
    return " " * (width - len(text)) + text
}

export fun pad_right(text: string, width: int): string {
    if width <= len(text) => return text
    return text + " " * (width - len(text))
}

export fun ord(character: string): int = ord
export fun chr(code: int): string = chr

export fun is_int(text: string): bool = is_int
export fun is_float(text: string): bool = is_float
export fun parse_int(text: string): int = parse_int
export fun parse_float(text: string): float = parse_float
