// An operand keeps the value it had when it was evaluated.
Fn.new {
  var a = 1
  System.print(a + (a = 10)) // expect: 11
  System.print((a = 2) + (a = 3)) // expect: 5
  System.print(a * (1 + (a = 4)) + a) // expect: 19
  System.print(a < (a = 9)) // expect: true
  System.print([a, a = 5, a]) // expect: [9, 5, 5]
  System.print({a: a = 6}) // expect: {5: 6}
  System.print("%(a) %(a = 7) %(a)") // expect: 6 7 7
  System.print(a.max(a = 1)) // expect: 7

  var list = [0, 0]
  var first = list
  var i = 0
  list[i] = i = 1
  System.print(list) // expect: [1, 0]
  list[i] = (list = [8])[0]
  System.print(first) // expect: [1, 8]

  var b = 1
  var bump = Fn.new { b = b + 1 }
  System.print(b + bump.call() + b) // expect: 5
}.call()
