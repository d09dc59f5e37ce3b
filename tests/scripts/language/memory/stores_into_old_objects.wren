// Each way of putting a new object into an old one, often enough for a forced collection to catch a missed barrier.
import "random" for Random

var TIMES = 100
var Repeat = Fn.new {|store|
  for (i in 0...TIMES) store.call(i)
}

class Holder {
  construct new() {}
  item { _item }
  item=(value) { _item = value }
  static item { __item }
  static item=(value) { __item = value }
}

var holder = Holder.new()
Repeat.call {|i| holder.item = [i] }
Repeat.call {|i| Holder.item = [i] }
System.print([holder.item, Holder.item]) // expect: [[99], [99]]

// A constructor's object, and a literal's, may be old by the time of a store.
class Pair {
  construct new(i) {
    _first = [i]
    Fiber.new { Fiber.yield([i]) }.call()
    _second = [i]
    for (j in 0..1) _first = [[i], Pair.copy(i), [i]]
  }
  static copy(i) { "%(i)".toList.join() }
  toString { "%(_first) %(_second)" }
}
Repeat.call {|i| holder.item = Pair.new(i) }
System.print(holder.item) // expect: [[99], 99, [99]] [99]

var variable
Repeat.call {|i| variable = [i] }
System.print(variable) // expect: [99]

var boxed = Fn.new {
  var captured
  return [Fn.new {|i| captured = [i] }, Fn.new { captured }]
}.call()
Repeat.call(boxed[0])
System.print(boxed[1].call()) // expect: [99]

var list = [0, 0]
Repeat.call {|i| list[0] = [i] }
Repeat.call {|i| list[-1] = [-i] }
System.print(list) // expect: [[99], [-99]]

var lists = (0...TIMES).map { [] }.toList
Repeat.call {|i| lists[i].add(i) }
Repeat.call {|i| lists[i].add([i]) }
Repeat.call {|i| lists[i].insert(0, [i]) }
Repeat.call {|i| lists[i].addAll([[i]]) }
System.print(lists[-1]) // expect: [[99], 99, [99], [99]]

var queue = List.filled(40, 0)
Repeat.call {|i|
  queue.insert(0, [i])
  queue.removeAt(-1)
}
System.print(queue[0]) // expect: [99]

var maps = (0...TIMES).map { {} }.toList
Repeat.call {|i| maps[i][0] = i }
Repeat.call {|i| maps[i][0] = [i] }
Repeat.call {|i| maps[i]["key %(i)"] = i }
Repeat.call {|i| maps[i][i..i] = [i] }
System.print([maps[-1][0], maps[-1]["key 99"], maps[-1][99..99]]) // expect: [[99], 99, [99]]

var keeper = Fiber.new {|kept|
  while (true) {
    var next = Fiber.yield(kept)
    if (next) kept = next
  }
}
keeper.call()
Repeat.call {|i| keeper.call([i]) }
System.print(keeper.call()) // expect: [99]

var waiting = (0...TIMES).map { Fiber.new {|inner| inner.call() } }.toList
Repeat.call {|i| waiting[i].try(Fiber.new { Fiber.abort([i]) }) }
System.print(waiting[-1].error) // expect: [99]

var generators = (0...TIMES).map {|i| Random.new(i) }.toList
Repeat.call {|i| generators[i].int(10) }
System.print(generators[-1].int(1)) // expect: 0

var numbered = {}
for (i in 0...3100) numbered[i] = 0
Repeat.call {|i| numbered[i] = numbered[3100 + i] = [i] }
System.print([numbered[99], numbered.values.count {|value| value != 0 }]) // expect: [[99], 200]
