import "meta" for Meta
var total = 1
System.print(Meta.eval("total = total + 1\nvar added = total * 10")) // expect: null
Meta.eval("System.print(added)") // expect: 20
System.print(Fiber.new { Meta.eval("1 +") }.try()) // expect: Could not compile source code.
System.print(Fiber.new { Meta.eval(1) }.try()) // expect: Source code must be a string.
