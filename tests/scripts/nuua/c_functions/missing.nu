extern "libnowhere.so" fun anything() // compile error: cannot load the library "libnowhere.so"
extern "libm.so.6" fun cube_root(x: float): float // compile error: has no function `cube_root`

fun main() => print "never"
