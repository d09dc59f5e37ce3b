import "meta" for Meta
var base = 4
System.print(Meta.compileExpression("base * 2").call()) // expect: 8
System.print(Meta.compile("var local = 3\nreturn base + local").call()) // expect: 7
System.print(Fiber.new { Meta.compile(null) }.try()) // expect: Source code must be a string.
System.print(Fiber.new { Meta.compileExpression(null) }.try()) // expect: Source code must be a string.
