class Echo {
  construct new() {}
  +(x) { "+" }
  -(x) { "-" }
  *(x) { "*" }
  /(x) { "/" }
  %(x) { "mod" }
  <(x) { "<" }
  <=(x) { "<=" }
  >(x) { ">" }
  >=(x) { ">=" }
  ==(x) { "==" }
  !=(x) { "!=" }
  &(x) { "&" }
  |(x) { "|" }
  ^(x) { "^" }
  <<(x) { "<<" }
  >>(x) { ">>" }
  ..(x) { ".." }
  ...(x) { "..." }
  is(x) { "is" }
  - { "negate" }
  ! { "not" }
  ~ { "complement" }
  [a, b] { a + b }
  [a, b]=(c) { a + b + c }
}
var x = Echo.new()
System.print([x + 1, x - 1, x * 1, x / 1, x % 1, x < 1, x <= 1, x > 1, x >= 1, x == null, x != null]) // expect: [+, -, *, /, mod, <, <=, >, >=, ==, !=]
System.print([x & 1, x | 1, x ^ 1, x << 1, x >> 1, x..1, x...1, x is Num, -x, !x, ~x]) // expect: [&, |, ^, <<, >>, .., ..., is, negate, not, complement]
System.print([x[1, 2], x[1, 2] = 3]) // expect: [3, 6]
if (!x) System.print("! is called in conditions too") // expect: ! is called in conditions too
