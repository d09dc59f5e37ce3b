// && and || agree as values and as conditions, and skip the same operands.
var log = ""
var seen = Fn.new {|name, value|
  log = log + name
  return value
}
for (a in [false, 1]) {
  for (b in [null, ""]) {
    for (c in [false, 0]) {
      log = ""
      var value = seen.call("a", a) && (seen.call("b", b) || seen.call("c", c)) || seen.call("d", c) && b
      log = log + " "
      if (seen.call("a", a) && (seen.call("b", b) || seen.call("c", c)) || seen.call("d", c) && b) {
        System.print("%(log) yes [%(value)]")
      } else {
        System.print("%(log) no [%(value)]")
      }
    }
  }
}
// expect: ad ad no [false]
// expect: ad ad no [null]
// expect: ad ad no [false]
// expect: ad ad yes []
// expect: abcd abcd no [false]
// expect: abc abc yes [0]
// expect: ab ab yes []
// expect: ab ab yes []

if (null || false) System.print("no") else if (0 && "") System.print("literals") // expect: literals

// `!` is a method, also in a condition.
class Contrary {
  static ! { true }
}
if (!Contrary) System.print("overloaded") // expect: overloaded
