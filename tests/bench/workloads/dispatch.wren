// Method calls: getters, setters, inherited methods, super, and call sites that see several classes.

class Counter {
  construct new(limit) {
    _limit = limit
    _value = 0
  }

  value { _value }
  value=(value) { _value = value }

  step() {
    value = value + 1
    if (value == _limit) value = 0
    return this
  }
}

class Odometer is Counter {
  construct new(limit) {
    super(limit)
    _laps = 0
  }

  laps { _laps }

  step() {
    if (super.step().value == 0) _laps = _laps + 1
    return this
  }
}

class Shape {
  isLargerThan(other) { area > other.area }
}

class Rectangle is Shape {
  construct new(width, height) {
    _width = width
    _height = height
  }

  area { _width * _height }
}

class Square is Rectangle {
  construct new(side) {
    super(side, side)
  }
}

class Triangle is Shape {
  construct new(base, height) {
    _base = base
    _height = height
  }

  area { _base * _height / 2 }
}

class Frame is Shape {
  construct new(outer, hole) {
    _outer = outer
    _hole = hole
  }

  area { _outer.area - _hole.area }
}

var counter = Counter.new(7)
var odometer = Odometer.new(13)
for (i in 0...500000) {
  counter.step().step()
  odometer.step().step()
}
System.print("%(counter.value) %(odometer.value) %(odometer.laps)") // expect: 1 1 76923

var shapes = []
for (size in 1..25) {
  shapes.add(Rectangle.new(size, 26 - size))
  shapes.add(Square.new(size))
  shapes.add(Triangle.new(size, size + 3))
  shapes.add(Frame.new(Square.new(size + 2), Triangle.new(size, 2)))
}

var larger = 0
for (round in 1..100) {
  for (a in shapes) {
    for (b in shapes) {
      if (a.isLargerThan(b)) larger = larger + 1
    }
  }
}
System.print(larger) // expect: 492900
