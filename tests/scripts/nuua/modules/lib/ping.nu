use "pong"

export fun ping() => pong()
