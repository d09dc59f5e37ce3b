System.print("añ€😀".toList) // expect: [a, ñ, €, 😀]
System.print(["añ€😀".count, "añ€😀".bytes.count, "".count, ("é" * 21 + "x").count]) // expect: [4, 10, 0, 22]
System.print("añ".bytes.toList) // expect: [97, 195, 177]
System.print("añ😀".codePoints.toList) // expect: [97, 241, 128512]
System.print(["añ".codePoints[2], "añ".bytes[-1], "añ".iterate(1), "añ".iterate(-1)]) // expect: [-1, 177, false, false]
System.print("\xc3a\xff\xe2\x82".codePoints.toList) // expect: [-1, 97, -1, -1]
System.print(Fiber.new { "a".iterate("0") }.try()) // expect: Iterator must be a number.
System.print(Fiber.new { "a".iteratorValue(1) }.try()) // expect: Iterator out of bounds.
System.print(Fiber.new { "a".bytes[1] }.try()) // expect: Index out of bounds.
