System.print([7 + 2, 7 - 2, 7 * 2, 7 / 2, -(7)]) // expect: [9, 5, 14, 3.5, -7]
System.print([7 % 3, -7 % 3, 7 % -3, -6 % 3, 5.5 % 2, 1 % 0, 3 % (1 / 0), 1e300 % 7]) // expect: [1, -1, 1, -0, 1.5, nan, 3, 1]
System.print([1 < 2, 2 <= 2, 1 > 2, 2 >= 3, 0 == -0, Num.nan == Num.nan, Num.nan != Num.nan]) // expect: [true, true, false, false, true, false, true]
System.print(Fiber.new { 1 + "1" }.try()) // expect: Right operand must be a number.
System.print(Fiber.new { 1 % null }.try()) // expect: Right operand must be a number.
System.print(Fiber.new { 1 < [] }.try()) // expect: Right operand must be a number.
