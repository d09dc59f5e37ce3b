class A {
  name { "A" }
  greet(who) { "%(name) greets %(who)" }
}
class B is A {
  name { "B<%(super.name)" }
}
class C is B {
  construct new() {}
  name { Fn.new { "C<%(super)" }.call() }
  greet(who) { super(who) + "!" }
  missing { super.missing }
}
System.print(C.new().greet("you")) // expect: C<B<A greets you!
System.print(Fiber.new { C.new().missing }.try()) // expect: B does not implement 'missing'.
