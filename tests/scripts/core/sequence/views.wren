System.print((1..9).where {|n| n % 2 == 1 }.map {|n| n * n }.skip(1).take(3).toList) // expect: [9, 25, 49]
System.print([(1..2).skip(5).toList, (1..2).take(5).toList, (1..2).take(0).toList]) // expect: [[], [1, 2], []]
System.print(Fiber.new { (1..2).skip(-1) }.try()) // expect: Count must be a non-negative integer.
System.print(Fiber.new { (1..2).take(0.5) }.try()) // expect: Count must be a non-negative integer.

var list = [1]
var doubled = list.map {|n| n * 2 }
list.add(2)
System.print(doubled.toList) // expect: [2, 4]
