// A map that has been emptied places keys as a new one does.
var differences = 0
for (size in 1..30) {
  var used = {}
  for (key in 0...size) used[key * 3] = key
  for (key in 0...size) used.remove(key * 3)
  var fresh = {}
  for (key in 0...13) used[key] = fresh[key] = key
  if (used.toString != fresh.toString) differences = differences + 1
}
System.print(differences) // expect: 0

var map = {1: 2}
var at = map.iterate(null)
map.remove(1)
System.print(map.iterate(null)) // expect: false
map.iteratorValue(at) // expect runtime error: Iterator out of bounds.
