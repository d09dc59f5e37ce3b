// Maps with number keys: filling, looking up, iterating, removing, counting and memoising.

var squares = {}
for (n in 0...300000) squares[n * 7] = n * n

var hits = 0
for (n in 0...600000) {
  if (squares.containsKey(n * 3)) hits = hits + 1
}
System.print(hits) // expect: 85715

var sum = 0
for (entry in squares) sum = sum + entry.key + entry.value % 251
System.print(sum) // expect: 315034349273

for (n in 0...290000) squares.remove(n * 7)
System.print(squares.count) // expect: 10000

var histogram = {}
for (n in 0...500000) {
  var bucket = (n * 7919) & 1023
  histogram[bucket] = (histogram[bucket] || 0) + 1
}
System.print("%(histogram.count) %(histogram[512])") // expect: 1024 488

class Paths {
  construct new() {
    _known = {}
  }

  // The number of ways across a grid, modulo a prime.
  across(width, height) {
    if (width == 0 || height == 0) return 1
    var key = width * 1000 + height
    var ways = _known[key]
    if (ways == null) {
      ways = (across(width - 1, height) + across(width, height - 1)) % 1000003
      _known[key] = ways
    }
    return ways
  }
}

System.print(Paths.new().across(300, 300)) // expect: 401262
