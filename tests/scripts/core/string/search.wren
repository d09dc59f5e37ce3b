var text = "one two one"
System.print([text.contains("two"), text.contains("three"), text.contains("")]) // expect: [true, false, true]
System.print([text.indexOf("one"), text.indexOf("one", 1), text.indexOf("e", -2), text.indexOf("x")]) // expect: [0, 8, 10, -1]
System.print([text.startsWith("one "), text.endsWith(" one"), "a".startsWith("ab"), "a".endsWith("")]) // expect: [true, true, false, true]
System.print("a\0b".indexOf("b")) // expect: 2
System.print(("a" * 5000 + "ba" + "a" * 200).indexOf("a" * 100 + "b" + "a" * 100)) // expect: 4900
System.print(Fiber.new { text.indexOf("one", 11) }.try()) // expect: Start out of bounds.
System.print(Fiber.new { text.contains(1) }.try()) // expect: Argument must be a string.
