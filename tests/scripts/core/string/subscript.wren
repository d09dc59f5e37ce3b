var text = "añb€"
System.print([text[0], text[1], text[3], text[-3]]) // expect: [a, ñ, b, €]
System.print(text[2].bytes.toList) // expect: [177]
System.print([text[0..1], text[2..3], text[3..-1], text[-1..0], text[7..-1], text[0...0]]) // expect: [añ, b, b€, €bña, , ]
System.print(Fiber.new { text[7] }.try()) // expect: Subscript out of bounds.
System.print(Fiber.new { text[0..7] }.try()) // expect: Range end out of bounds.
System.print(Fiber.new { text[null] }.try()) // expect: Subscript must be a number or a range.
