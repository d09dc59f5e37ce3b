// contains asks the argument's ==, while indexOf and remove compare directly.
class Anything {
  construct new() {}
  ==(other) { true }
}
var list = [0, "ab", 1..2, null]
System.print([list.contains("a" + "b"), list.contains(1..2), list.contains(null), list.contains(false)]) // expect: [true, true, true, false]
System.print([list.contains(-0), [Num.nan].contains(Num.nan), list.contains(Anything.new())]) // expect: [true, false, true]
System.print([list.indexOf("a" + "b"), list.indexOf(-0), list.indexOf(Anything.new())]) // expect: [1, -1, -1]
