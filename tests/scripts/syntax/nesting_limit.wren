import "meta" for Meta

var attempt = Fn.new {|open, close, depth|
  return Fiber.new { Meta.eval(open * depth + "1" + close * depth) }.try()
}
for (pair in [["(", ")"], ["[", "]"], ["- ", ""], ["Fn.new { ", " }"], ["if (true) {\n", "\n}"]]) {
  if (attempt.call(pair[0], pair[1], 80) != null) System.print("rejected %(pair)")
  System.print(attempt.call(pair[0], pair[1], 20000))
}
// expect: Could not compile source code.
// expect: Could not compile source code.
// expect: Could not compile source code.
// expect: Could not compile source code.
// expect: Could not compile source code.
