// An operand keeps the value it had, even if a later one assigns to it.
{
  var a = 1
  System.print(a + (a = 10)) // expect: 11
  var bump = Fn.new { a = a + 1 }
  System.print([a, bump.call(), a]) // expect: [10, 11, 11]
  var list = [0, 0]
  var i = 0
  list[i] = i = 1
  System.print(list) // expect: [1, 0]
}
