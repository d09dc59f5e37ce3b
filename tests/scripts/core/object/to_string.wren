class Plain {
  construct new() {}
}
System.print(Plain.new()) // expect: instance of Plain
System.print(Plain) // expect: Plain
System.print(Plain.type) // expect: Plain metaclass
System.print([true, false, null]) // expect: [true, false, null]
System.print(Fn.new {}) // expect: <fn>
System.print(Fiber.new {}) // expect: instance of Fiber
System.print({}.keys) // expect: instance of MapKeySequence
