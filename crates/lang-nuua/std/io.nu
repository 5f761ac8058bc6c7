// The standard streams, files and the environment.

export fun write(text: string) = write
export fun write_error(text: string) = write_error
export fun flush() = flush

export fun read_line(): string = read_line
export fun at_end(): bool = at_end
export fun read_all(): string = read_all

export fun read_file(path: string): string = read_file
export fun read_lines(path: string): [string] = read_lines
export fun write_file(path: string, text: string) = write_file
export fun append_file(path: string, text: string) = append_file
export fun exists(path: string): bool = exists

export fun env(name: string): string = env
