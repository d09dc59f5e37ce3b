// What the statements of methods.txt work on.

import "meta" for Meta
import "random" for Random

#!kind = "point"
class Point {
  construct new() {}
}

class Countdown is Sequence {
  construct new(from) { _from = from }
  iterate(at) { at == null ? _from : at > 1 && at - 1 }
  iteratorValue(at) { at }
}

var Result = null
var Total = 0
var Spot = Point.new()
var Yes = true
var Nothing = null
var Real = 12.375
var Half = 0.5
var Twice = Fn.new {|n| 2 * n }
var Add = Fn.new {|a, b| a + b }
var Positive = Fn.new {|n| n > 0 }
var Negative = Fn.new {|n| n < 0 }
var Greater = Fn.new {|a, b| a > b }
var Idle = Fn.new {}
var Word = "lantern"
var Text = "the quick brown fox jumps over the lazy dog"
var Twin = "the quick brown fox " + "jumps over the lazy dog"
var Padded = "  a few words  "
var Bytes = Text.bytes
var Points = Text.codePoints
var Numbers = [5, 3, 8, 1, 9, 2, 7, 4]
var Spare = Numbers.toList
var Words = Text.split(" ")
var Table = {"one": 1, "two": 2, "three": 3, 4: 4}
var Keys = Table.keys
var Values = Table.values
var Place = Table.iterate(null)
var Pair = Table.iteratorValue(Place)
var Span = 1..8
var Eight = Countdown.new(8)
var Mapped = Numbers.map(Twice)
var Skipped = Numbers.skip(2)
var Taken = Numbers.take(4)
var Filtered = Numbers.where(Positive)
var Attributes = Point.attributes
var Dice = Random.new([1, 2, 3])
var Main = null

var Yielder = Fiber.new {
  while (true) Fiber.yield()
}
var Counter = Fiber.new {
  while (true) Fiber.yield(1)
}
var Returner = Fiber.new {
  while (true) Main.transfer(1)
}
