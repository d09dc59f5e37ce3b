var seen = []
for (row in 1..4) {
  if (row == 2) continue
  var column = 0
  while (true) {
    column = column + 1
    var label = "%(row)%(column)"
    if (column == 2) continue
    if (column > row) break
    seen.add(label)
  }
  if (row == 3) break
}
System.print(seen) // expect: [11, 31, 33]
