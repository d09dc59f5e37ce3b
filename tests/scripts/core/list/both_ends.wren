// A list that changes at both ends and in between agrees with one that is rebuilt each time.
import "random" for Random

var random = Random.new(7)
var list = []
var model = []
var mismatches = 0
for (step in 0...2400) {
  var isGrowing = (step / 400).floor % 2 == 0
  var adds = model.isEmpty || random.int(10) < (isGrowing ? 7 : 3)
  var last = adds ? model.count : model.count - 1
  var at = [0, 0, last, random.int(last + 1)][random.int(4)]
  if (adds) {
    var item = step % 2 == 0 ? step : [step]
    list.insert(at, item)
    model = model[0...at] + [item] + model[at..-1]
  } else {
    if (list.removeAt(at) != model[at]) mismatches = mismatches + 1
    model = model[0...at] + model[at + 1..-1]
  }
  if (step % 50 == 0 && list.toString != model.toString) mismatches = mismatches + 1
}
System.print(mismatches) // expect: 0

// A long queue is moved within its cell, and shrinks as it drains.
var queue = (1..3000).toList
for (n in 3001..9000) {
  queue.add(n)
  if (queue.removeAt(0) != n - 3000) mismatches = mismatches + 1
}
while (queue.count > 2) queue.removeAt(0)
System.print([mismatches, queue]) // expect: [0, [8999, 9000]]
queue.removeAt(0)
queue.clear()
queue.add(1)
System.print(queue) // expect: [1]
