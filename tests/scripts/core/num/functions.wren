System.print([2.sqrt, (-1).sqrt, 27.cbrt, 2.pow(10), 2.pow(0.5), 1.exp, 10.log, 1024.log2]) // expect: [1.4142135623731, nan, 3, 1024, 1.4142135623731, 2.718281828459, 2.302585092994, 10]
System.print([1.sin, 1.cos, 1.tan, 0.5.asin, 0.5.acos, 1.atan, 1.atan(-1)]) // expect: [0.8414709848079, 0.54030230586814, 1.5574077246549, 0.5235987755983, 1.0471975511966, 0.78539816339745, 2.3561944901923]
System.print(Fiber.new { 1.pow("2") }.try()) // expect: Power value must be a number.
System.print(Fiber.new { 1.atan("2") }.try()) // expect: x value must be a number.
