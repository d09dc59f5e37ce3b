// Scripts can see how often, and in what order, a sequence is asked.
class Spy is Sequence {
  construct new() { _log = [] }
  log { _log.join(" ") }
  iterate(at) {
    _log.add("next")
    at = (at || 0) + 1
    return at <= 3 && at
  }
  iteratorValue(at) {
    _log.add(at)
    return at
  }
}
var trace = Fn.new {|use|
  var spy = Spy.new()
  use.call(spy)
  return spy.log
}
System.print(trace.call {|s| s.count }) // expect: next 1 next 2 next 3 next
System.print(trace.call {|s| s.isEmpty }) // expect: next
System.print(trace.call {|s| s.contains(2) }) // expect: next 1 next 2
System.print(trace.call {|s| s.each {|n| n } }) // expect: next 1 next 2 next 3 next
System.print(trace.call {|s| s.map {|n| n } }) // expect:
System.print(trace.call {|s| s.skip(2).toList }) // expect: next next next 3 next
System.print(trace.call {|s| s.take(2).toList }) // expect: next 1 next 2
System.print(trace.call {|s| s.where {|n| n == 2 }.toList }) // expect: next 1 next 2 2 next 3 next
System.print(trace.call {|s| s.reduce {|a, b| a } }) // expect: next 1 next 2 next 3 next
System.print(trace.call {|s| [].addAll(s) }) // expect: next 1 next 2 next 3 next
