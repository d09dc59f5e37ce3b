class Animal {}
class Dog is Animal {
  construct new() {}
}
System.print(Dog.new() is Animal) // expect: true
System.print(Dog.new() is Object) // expect: true
System.print(Dog is Animal) // expect: false
System.print(Dog is Class) // expect: true
System.print("" is Sequence) // expect: true
System.print(null is Null) // expect: true
System.print(Fiber.new { 1 is 1 }.try()) // expect: Right operand must be a class.
