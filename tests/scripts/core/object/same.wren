// Object.same ignores == and compares numbers by their bits.
class Agreeable {
  construct new() {}
  ==(other) { true }
}
System.print(Object.same(Agreeable.new(), Agreeable.new())) // expect: false
System.print(Object.same("ab", "a" + "b")) // expect: true
System.print(Object.same(1..2, 1..2)) // expect: true
System.print(Object.same(0, -0)) // expect: false
System.print(Object.same(Num.nan, Num.nan)) // expect: true
