class Countdown {
  construct new(from) { _from = from }
  iterate(n) { n == null ? _from : n > 1 && n - 1 }
  iteratorValue(n) { "t-%(n)" }
  ..(other) { "up" }
}
var seen = []
for (sequence in [Countdown.new(2), [1], 3...1, "é", {4: 5}]) {
  for (item in sequence) seen.add(item)
}
for (item in Countdown.new(0)..1) seen.add(item)
System.print(seen) // expect: [t-2, t-1, 1, 3, 2, é, 4:5, u, p]
for (item in 5) {} // expect runtime error: Num does not implement 'iterate(_)'.
