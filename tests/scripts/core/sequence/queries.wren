var digits = 1..5
System.print([digits.all {|n| n }, digits.all {|n| n < 3 || null }, [].all {|n| false }]) // expect: [5, null, true]
System.print([digits.any {|n| n > 2 && n }, digits.any {|n| null }, [].any {|n| true }]) // expect: [3, null, false]
System.print([digits.contains(5), digits.contains(2.5), digits.count, digits.count {|n| n > 3 }]) // expect: [true, false, 5, 2]
System.print([digits.isEmpty, (0...0).isEmpty, "".isEmpty, [].isEmpty, [null].isEmpty]) // expect: [false, true, true, true, false]
System.print([digits.reduce {|a, b| a * b }, digits.reduce("") {|text, n| "%(n)%(text)" }]) // expect: [120, 54321]
System.print(Fiber.new { [].reduce {|a, b| a } }.try()) // expect: Can't reduce an empty sequence.
