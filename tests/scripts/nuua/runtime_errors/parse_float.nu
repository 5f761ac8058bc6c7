use parse_float from "string"

fun main() => for text in ["1.5"] * 20 + ["1,5"] => parse_float(text) // runtime error: "1,5"
