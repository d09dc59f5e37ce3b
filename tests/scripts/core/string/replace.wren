System.print("a-b-c".replace("-", "<->")) // expect: a<->b<->c
System.print("aaaa".replace("aa", "a")) // expect: aa
System.print("naïve".replace("ï", "")) // expect: nave
System.print("same".replace("x", "y")) // expect: same
System.print(Fiber.new { "a".replace("", "b") }.try()) // expect: From must be a non-empty string.
System.print(Fiber.new { "a".replace("a", 1) }.try()) // expect: To must be a string.
