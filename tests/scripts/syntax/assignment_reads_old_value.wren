// A local changes only once the whole right-hand side has been evaluated.
Fn.new {
  var a = 2
  a = a * 3 + a
  System.print(a) // expect: 8
  a = true && a
  System.print(a) // expect: 8
  a = null || a
  System.print(a) // expect: 8
  a = -a.abs.min(a - 1) + a
  System.print(a) // expect: 1
  a = a > 0 ? a + a : a
  System.print(a) // expect: 2
  a = [a, a]
  System.print(a) // expect: [2, 2]
  a = {1: a}
  System.print(a) // expect: {1: [2, 2]}
  a = "<%(a)%(a)>"
  System.print(a) // expect: <{1: [2, 2]}{1: [2, 2]}>
  var b = a = 3
  System.print([a, b]) // expect: [3, 3]
}.call()
