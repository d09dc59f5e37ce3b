System.print([" \t\r\nx y \n".trim(), " x ".trimStart(), " x ".trimEnd(), "  ".trim(), "  ".trimEnd()]) // expect: [x y, x ,  x, , ]
System.print(["«é»".trim("»«"), "xxaxx".trimStart("x"), "xxaxx".trimEnd("x"), " a".trim("")]) // expect: [é, axx, xxa,  a]
System.print(Fiber.new { "a".trim(1) }.try()) // expect: Characters must be a string.
