class Named {
  construct new(name) { _name = name }
  toString { _name }
}
System.print("%(1 + 1) %(null) %([true]) %(Named.new("n")) %("in%("n" + "er")") 100\%") // expect: 2 null [true] n inner 100%
System.print(Fiber.new { "%(Named.new(null))" }.try()) // expect: Right operand must be a string.
