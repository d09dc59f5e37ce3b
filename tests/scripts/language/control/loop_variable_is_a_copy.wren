var seen = []
var end = 3
for (i in 1..end) {
  seen.add(i)
  i = 100
  end = 0
}
System.print(seen) // expect: [1, 2, 3]
