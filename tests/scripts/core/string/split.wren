System.print("a,b,,c,".split(",")) // expect: [a, b, , c, ]
System.print("aaa".split("aa")) // expect: [, a]
System.print("é→ü→".split("→")) // expect: [é, ü, ]
System.print(["".split(",").count, "abc".split("abcd")]) // expect: [1, [abc]]
System.print(Fiber.new { "a".split("") }.try()) // expect: Delimiter must be a non-empty string.
