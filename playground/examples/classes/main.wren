// Fields start with an underscore, and are always private.
class Vector {
  construct new(x, y) {
    _x = x
    _y = y
  }

  // Getters have no parentheses. A one-line body is returned.
  x { _x }
  y { _y }
  length { (_x * _x + _y * _y).sqrt }

  // Operators are methods too.
  +(other) { Vector.new(_x + other.x, _y + other.y) }
  *(scale) { Vector.new(_x * scale, _y * scale) }
  - { this * -1 }

  toString { "(%(_x), %(_y))" }
}

var v = Vector.new(1, 2) * 2 + Vector.new(1, 0)
System.print("%(v) has length %(v.length); reversed, %(-v).")

// An attribute that starts with #! can be read at run time.
#!habitat = "hedges"
class Bird {
  construct new(name) {
    _name = name
    __hatched = Bird.hatched + 1
  }

  // Two underscores make a field that belongs to the class.
  static hatched { __hatched || 0 }

  name { _name }
  name=(value) { _name = value }

  // The number of arguments is part of a method's name.
  greet() { "%(name) chirps" }
  greet(friend) { "%(greet()) at %(friend.name)" }
}

class Owl is Bird {
  construct new(name) { super(name) }
  greet() { super().replace("chirps", "hoots") }
}

var wren = Bird.new("Jenny")
var owl = Owl.new("Tawny")
owl.name = "Old Tawny"
System.print(wren.greet())
System.print(owl.greet(wren))
System.print("Is an owl a bird? %(owl is Bird)")
System.print("%(Bird.hatched) have hatched.")
System.print(Bird.attributes.self[null]["habitat"])

// Define these two methods, and you get for, map, where...
class Countdown is Sequence {
  construct from(start) { _start = start }
  iterate(n) { n == null ? _start : n > 1 && n - 1 }
  iteratorValue(n) { n }
}

System.print(Countdown.from(5).join("... "))
