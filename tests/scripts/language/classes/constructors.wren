class Point {
  construct new(x) {
    _x = x
    if (x < 0) return
    _y = x * 2
  }
  construct origin() { _x = 0 }
  toString { "(%(_x), %(_y))" }
}
class Pixel is Point {
  construct new(x) { super(x + 1) }
}
System.print([Point.new(1), Point.new(-1), Point.origin(), Pixel.new(1)]) // expect: [(1, 2), (-1, null), (0, null), (2, 4)]
System.print(Fiber.new { Pixel.origin() }.try()) // expect: Pixel metaclass does not implement 'origin()'.
