class Loud {
  construct new(text) { _text = text }
  toString { _text }
}
System.print([1.5, "a", true, null].join("--")) // expect: 1.5--a--true--null
System.print([[1, [2]], Loud.new("hey"), 1..2].join()) // expect: [1, [2]]hey1..2
System.print([].join(",").count) // expect: 0
System.print([1].join(null)) // expect: 1
System.print(Fiber.new { [1, 2].join(null) }.try()) // expect: Right operand must be a string.
System.print(Fiber.new { [Loud.new(1)].join() }.try()) // expect: Right operand must be a string.
