class Node {
  construct new(value, next) {
    _value = value
    _next = next
  }
  total { _value.call() + (_next ? _next.total : 0) }
}
var chain = null
var names = {}
for (i in 1..100) {
  chain = Node.new(Fn.new { i }, chain)
  names["key %(i)"] = ["value %(i)"]
}
var paused = Fiber.new {
  var kept = ["kept " + "alive"]
  Fiber.yield()
  return kept
}
paused.call()
System.gc()
for (i in 1..100) List.filled(3, "garbage %(i)")
System.print([chain.total, names["key 77"], paused.call()]) // expect: [5050, [value 77], [kept alive]]
