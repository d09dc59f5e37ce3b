class Door {
  construct new() {}
  open { "getter" }
  open() { "no arguments" }
  open(a) { "one" }
  open(a, b) { "two" }
  open=(value) { "setter" }
  static open { "static" }
  silent() {
    "a statement is not returned"
  }
}
var door = Door.new()
System.print([door.open, door.open(), door.open(1), door.open(1) {}, door.open = 1, Door.open, door.silent()]) // expect: [getter, no arguments, one, two, setter, static, null]
System.print(Fiber.new { door.open(1, 2, 3) }.try()) // expect: Door does not implement 'open(_,_,_)'.
System.print(Fiber.new { Door.open() }.try()) // expect: Door metaclass does not implement 'open()'.
