extern fun sin(x: float): float // compile error: the library's name in quotes
extern "libm.so.6" cos(x: float): float // compile error: expected `fun`
extern "libm.so.6" fun tan(x: float): float { return x } // compile error: the end of the line

fun main() {
    extern "libm.so.6" fun exp(x: float): float // compile error: only at the top level
}
