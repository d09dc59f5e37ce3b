// A tour of Wren. A statement ends where its line does.

/* Block comments /* can nest */, too. */

// Numbers and strings. Everything is an object.
var wingspan = 15.5
System.print("Half of %(wingspan) is %(wingspan / 2).")
System.print("Rounded: %(wingspan.round), root: %(81.sqrt)")
System.print("wren"[0] + "-" * 3 + "wren"[-1])
System.print("""A raw string keeps "quotes", \n and %(this).""")

// Lists.
var birds = ["wren", "robin", "owl"]
birds.add("heron")
System.print("%(birds.count) birds; the last two: %(birds[-2..-1])")

// Maps. A missing key gives null.
var grams = {"wren": 9, "robin": 18, "owl": 450}
grams["heron"] = 1500
System.print("A dodo weighs %(grams["dodo"]).")

// Loops and conditions. Only false and null count as false.
for (bird in birds) {
  if (grams[bird] > 1000) break
  var size = grams[bird] < 100 ? "small" : "large"
  System.print("  %(bird): %(size)")
}

var steps = 0
var n = 27
while (n != 1) {
  n = n % 2 == 0 ? n / 2 : 3 * n + 1
  steps = steps + 1
}
System.print("27 reaches 1 in %(steps) steps.")

// Ranges: two dots include the end, three leave it out.
System.print("%((1..4).toList) and %((1...4).toList)")

// A block after a call is a function, passed as an argument.
var odds = (1..9).where {|n| n % 2 == 1 }
var oddSquares = odds.map {|n| n * n }
System.print(oddSquares.join(" + "))
System.print(oddSquares.reduce {|sum, n| sum + n })
System.print(birds.sort {|a, b| grams[a] > grams[b] })

// Functions remember the variables around them.
var makeCounter = Fn.new {
  var count = 0
  return Fn.new { count = count + 1 }
}
var next = makeCounter.call()
System.print([next.call(), next.call(), next.call()])
