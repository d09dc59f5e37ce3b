System.print([1.min(2), 1.max(2), 5.clamp(0, 3), (-5).clamp(0, 3), 2.clamp(0, 3)]) // expect: [1, 2, 3, 0, 2]
System.print([1.min(Num.nan), Num.nan.min(1), 1.max(Num.nan), Num.nan.max(1), 5.clamp(6, 2)]) // expect: [nan, 1, nan, 1, 6]
System.print(Fiber.new { 1.min(null) }.try()) // expect: Other value must be a number.
System.print(Fiber.new { 1.max(null) }.try()) // expect: Other value must be a number.
System.print(Fiber.new { 1.clamp(null, 2) }.try()) // expect: Min value must be a number.
System.print(Fiber.new { 1.clamp(0, null) }.try()) // expect: Max value must be a number.
