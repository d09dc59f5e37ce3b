var parse = Fn.new {|texts| texts.map {|text| Num.fromString(text) }.toList }
System.print(parse.call(["12", "-0", "+1.5", ".5", "5.", "1e3", "1E-2", " 7\n", "0xfF", "0x1.8p1"])) // expect: [12, -0, 1.5, 0.5, 5, 1000, 0.01, 7, 255, 3]
System.print(parse.call(["inf", "-Infinity", "nan", "12345678901234567890", "0." + "3" * 2000])) // expect: [infinity, -infinity, nan, 1.2345678901235e+19, 0.33333333333333]
System.print(parse.call(["1e", "1 2", "1_000", "0x", "-", ".", "ten", "1\0"])) // expect: [null, null, null, null, null, null, null, null]
System.print(Fiber.new { Num.fromString("1e999") }.try()) // expect: Number literal is too large.
System.print(Fiber.new { Num.fromString(12) }.try()) // expect: Argument must be a string.
