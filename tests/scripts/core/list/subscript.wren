var list = ["a", "b", "c"]
System.print([list[0], list[-1]]) // expect: [a, c]
System.print(list[-2] = "B") // expect: B
System.print([list[0..1], list[1..-1], list[0...-1], list[-1..0], list[2...0], list[1...1]]) // expect: [[a, B], [B, c], [a, B], [c, B, a], [c, B], []]
System.print([list[3..-1], list[3...3], [][0..-1]]) // expect: [[], [], []]
System.print(Fiber.new { list[3] }.try()) // expect: Subscript out of bounds.
System.print(Fiber.new { list[-4] = 0 }.try()) // expect: Subscript out of bounds.
System.print(Fiber.new { list[0.5] }.try()) // expect: Subscript must be an integer.
System.print(Fiber.new { list["0"] }.try()) // expect: Subscript must be a number or a range.
System.print(Fiber.new { list[0..1] = 0 }.try()) // expect: Subscript must be a number.
System.print(Fiber.new { list[3..3] }.try()) // expect: Range start out of bounds.
System.print(Fiber.new { list[0..3] }.try()) // expect: Range end out of bounds.
System.print(Fiber.new { list[0.5..1] }.try()) // expect: Range start must be an integer.
System.print(Fiber.new { list[0..0.5] }.try()) // expect: Range end must be an integer.
