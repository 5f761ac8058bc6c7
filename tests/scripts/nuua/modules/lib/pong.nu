use "ping"

export fun pong() => print "pong"
