fun helper() => print 1 // compile error: main
