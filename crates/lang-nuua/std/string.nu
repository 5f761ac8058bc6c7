// Working with text.

// Counts characters, not bytes.
export fun strlen(text: string): int -> len(text)
