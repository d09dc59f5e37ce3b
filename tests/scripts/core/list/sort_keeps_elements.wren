var list = (30..1).toList
var calls = 0
var error = Fiber.new {
  list.sort {|a, b|
    if ((calls = calls + 1) == 50) Fiber.abort("Enough.")
    return a < b
  }
}.try()
System.print(error) // expect: Enough.
System.print(list.join() == (30..1).join()) // expect: true

list.sort {|a, b| (calls = calls + 1) % 3 == 0 }
System.print(list.sort().join() == (1..30).join()) // expect: true

System.print(Fiber.new { list.sort {|a, b| list.clear() } }.try()) // expect: Subscript out of bounds.
