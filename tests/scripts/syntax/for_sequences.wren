// `..` in a loop header is still a method.
class Span {
  static ..(other) { [other, "inclusive"] }
  static ...(other) { "xy" }
}
var seen = []
for (x in Span..1) seen.add(x)
for (x in Span...1) seen.add(x)
System.print(seen) // expect: [1, inclusive, x, y]

Fn.new {
  var limit = 3
  seen.clear()
  for (i in limit..(limit = 0)) {
    limit = 100
    if (i == 2) continue
    for (j in 0..5) {
      if (j == 1) break
      seen.add(i)
    }
  }
  System.print(seen) // expect: [3, 1, 0]
}.call()

for (i in 1.."2") System.print(i) // expect runtime error: Right hand side of range must be a number.
