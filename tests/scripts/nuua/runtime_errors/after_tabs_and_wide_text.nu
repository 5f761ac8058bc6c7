fun main() {
	print "日本語" + ["é"][1] // runtime error: index
}
