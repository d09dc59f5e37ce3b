Fn.new {|a, b|
  a = a + b - b * b / b % b
  a = a < b == (a <= b) != (a > b) == (a >= b)
  a = (a + 1 - 2) * 3 / 4 % 0.5
  a = a < 1 == true != null
  a = a <= 1 > 2 >= 3
  a = a & b | a ^ b << a >> b
  a = !-a
  return a[b] = a[0]
}
