System.print(List.new()) // expect: []
System.print(List.filled(3, "x")) // expect: [x, x, x]
System.print([1, 2] * 2) // expect: [1, 2, 1, 2]
System.print([1, 2] * 0) // expect: []
System.print([1] + [2] + (3..4) + "ab") // expect: [1, 2, 3, 4, a, b]
System.print(Fiber.new { List.filled(-1, 0) }.try()) // expect: Size cannot be negative.
System.print(Fiber.new { List.filled(0.5, 0) }.try()) // expect: Size must be an integer.
System.print(Fiber.new { [1] * -1 }.try()) // expect: Count must be a non-negative integer.
System.print(Fiber.new { [1] + 2 }.try()) // expect: Num does not implement 'iterate(_)'.
