// A larger object-oriented program: an event-driven simulation of logic gates, wired into an adder.

class Event {
  construct new(time, order, wire, level) {
    _time = time
    _order = order
    _wire = wire
    _level = level
  }

  time { _time }
  order { _order }
  fire() { _wire.level = _level }

  <(other) { _time == other.time ? _order < other.order : _time < other.time }
}

class PriorityQueue {
  construct new() {
    _heap = []
  }

  isEmpty { _heap.isEmpty }

  add(item) {
    var index = _heap.count
    _heap.add(item)
    while (index > 0) {
      var parent = (index - 1) >> 1
      if (!(item < _heap[parent])) break
      _heap.swap(index, parent)
      index = parent
    }
  }

  removeFirst() {
    var first = _heap[0]
    var last = _heap.removeAt(-1)
    if (isEmpty) return first

    var index = 0
    while (index * 2 + 1 < _heap.count) {
      var child = index * 2 + 1
      if (child + 1 < _heap.count && _heap[child + 1] < _heap[child]) child = child + 1
      if (last < _heap[child]) break
      _heap[index] = _heap[child]
      index = child
    }
    _heap[index] = last
    return first
  }
}

class Simulation {
  static reset() {
    __queue = PriorityQueue.new()
    __now = 0
    __events = 0
  }

  static now { __now }
  static events { __events }

  static schedule(delay, wire, level) {
    __events = __events + 1
    __queue.add(Event.new(__now + delay, __events, wire, level))
  }

  static settle() {
    while (!__queue.isEmpty) {
      var event = __queue.removeFirst()
      __now = event.time
      event.fire()
    }
  }
}

class Wire {
  construct new() {
    _level = false
    _listeners = []
  }

  level { _level }

  level=(level) {
    if (level == _level) return
    _level = level
    for (listener in _listeners) listener.changed(this)
  }

  listen(listener) { _listeners.add(listener) }

  &(other) { And.new(this, other).output }
  |(other) { Or.new(this, other).output }
  ^(other) { (this | other) & Not.new(this & other).output }
}

class Gate {
  construct new(inputs) {
    _output = Wire.new()
    for (input in inputs) input.listen(this)
    changed(null)
  }

  output { _output }
  delay { 2 }
  changed(wire) { Simulation.schedule(delay, _output, compute()) }
}

class Not is Gate {
  construct new(input) {
    _input = input
    super([input])
  }

  delay { 1 }
  compute() { !_input.level }
}

class BinaryGate is Gate {
  construct new(left, right) {
    _left = left
    _right = right
    super([left, right])
  }

  compute() { combine(_left.level, _right.level) }
}

class And is BinaryGate {
  construct new(left, right) {
    super(left, right)
  }

  combine(a, b) { a && b }
}

class Or is BinaryGate {
  construct new(left, right) {
    super(left, right)
  }

  delay { super.delay + 1 }
  combine(a, b) { a || b }
}

class Probe {
  construct new(bus) {
    _flips = 0
    for (wire in bus) wire.listen(this)
  }

  flips { _flips }
  changed(wire) { _flips = _flips + 1 }
}

class Bus is Sequence {
  construct new(wires) {
    _wires = wires
  }

  static ofWidth(width) { Bus.new((0...width).map {|bit| Wire.new() }.toList) }

  [bit] { _wires[bit] }
  iterate(iterator) { _wires.iterate(iterator) }
  iteratorValue(iterator) { _wires.iteratorValue(iterator) }

  value {
    var value = 0
    var weight = 1
    for (wire in this) {
      if (wire.level) value = value + weight
      weight = weight * 2
    }
    return value
  }

  value=(value) {
    for (wire in this) {
      wire.level = value & 1 == 1
      value = value >> 1
    }
  }

  +(other) {
    var sum = []
    var carry = Wire.new()
    for (bit in 0...count) {
      var partial = this[bit] ^ other[bit]
      sum.add(partial ^ carry)
      carry = (this[bit] & other[bit]) | (partial & carry)
    }
    return Bus.new(sum + [carry])
  }
}

Simulation.reset()
var left = Bus.ofWidth(16)
var right = Bus.ofWidth(16)
var sum = left + right
var probe = Probe.new(sum)

var correct = 0
for (i in 1..650) {
  left.value = i * 7919 % 65536
  right.value = i * i * 31 % 65536
  Simulation.settle()
  if (sum.value == left.value + right.value) correct = correct + 1
}
System.print(correct) // expect: 650
System.print("%(Simulation.events) %(Simulation.now) %(probe.flips)") // expect: 161742 16990 20873
