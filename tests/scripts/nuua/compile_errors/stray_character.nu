fun main() {
	print "日本語" + ¤ // compile error: ¤
}
