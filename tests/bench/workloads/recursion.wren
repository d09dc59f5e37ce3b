// Recursive static methods and a recursive function.

class Recursive {
  static fib(n) {
    if (n < 2) return n
    return fib(n - 1) + fib(n - 2)
  }

  static tak(x, y, z) {
    if (y >= x) return z
    return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))
  }

  static ackermann(m, n) {
    if (m == 0) return n + 1
    if (n == 0) return ackermann(m - 1, 1)
    return ackermann(m - 1, ackermann(m, n - 1))
  }
}

var hanoi
hanoi = Fn.new {|disks, from, to, spare|
  if (disks == 0) return 0
  return hanoi.call(disks - 1, from, spare, to) + 1 + hanoi.call(disks - 1, spare, to, from)
}

System.print(Recursive.fib(31)) // expect: 1346269
System.print(Recursive.tak(24, 16, 8)) // expect: 9
System.print(Recursive.ackermann(3, 7)) // expect: 1021
System.print(hanoi.call(19, "left", "right", "middle")) // expect: 524287
