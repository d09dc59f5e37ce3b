System.print([12 & 10, 12 | 10, 12 ^ 10, ~12, 1 << 31, 4294967295 >> 28, 7.9 | 0]) // expect: [8, 14, 6, 4294967283, 2147483648, 15, 7]
System.print(Fiber.new { 1 & "1" }.try()) // expect: Right operand must be a number.
