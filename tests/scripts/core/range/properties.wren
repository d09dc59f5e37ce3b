var down = 5...2
System.print([down.from, down.to, down.min, down.max, down.isInclusive]) // expect: [5, 2, 2, 5, false]
System.print([1..2.5, -1...1e20]) // expect: [1..2.5, -1...1e+20]
System.print(Fiber.new { 1.."9" }.try()) // expect: Right hand side of range must be a number.
