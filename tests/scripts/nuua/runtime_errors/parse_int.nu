use parse_int from "string"

fun main() => for text in ["12"] * 20 + ["12 apples"] => parse_int(text) // runtime error: "12 apples"
