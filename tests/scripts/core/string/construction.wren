System.print(String.fromCodePoint(0x20ac)) // expect: €
System.print([0, 0x7ff, 0xd800, 0x10ffff].map {|n| String.fromCodePoint(n).bytes.toList }.toList) // expect: [[0], [223, 191], [237, 160, 128], [244, 143, 191, 191]]
System.print(String.fromByte(255).bytes.toList) // expect: [255]
System.print("ab" * 3 + "c" * 0 + "d" * 1) // expect: abababd
System.print(Fiber.new { String.fromCodePoint(0x110000) }.try()) // expect: Code point cannot be greater than 0x10ffff.
System.print(Fiber.new { String.fromCodePoint(-1) }.try()) // expect: Code point cannot be negative.
System.print(Fiber.new { String.fromByte(256) }.try()) // expect: Byte cannot be greater than 0xff.
System.print(Fiber.new { String.fromByte(0.5) }.try()) // expect: Byte must be an integer.
System.print(Fiber.new { "a" + 1 }.try()) // expect: Right operand must be a string.
System.print(Fiber.new { "a" * -1 }.try()) // expect: Count must be a non-negative integer.
