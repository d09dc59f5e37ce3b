// Loops over whole numbers: arithmetic, remainders and bit operators, in methods and at the top level.

class Numbers {
  static collatzSteps(n) {
    var steps = 0
    while (n != 1) {
      n = n % 2 == 0 ? n / 2 : 3 * n + 1
      steps = steps + 1
    }
    return steps
  }

  static gcd(a, b) {
    while (b != 0) {
      var rest = a % b
      a = b
      b = rest
    }
    return a
  }

  static xorshift(state, rounds) {
    for (i in 0...rounds) {
      state = state ^ (state << 13)
      state = state ^ (state >> 17)
      state = state ^ (state << 5)
    }
    return state
  }
}

var longest = 0
for (n in 1..15000) longest = longest.max(Numbers.collatzSteps(n))
System.print(longest) // expect: 275

var coprime = 0
for (a in 1..400) {
  for (b in 1..400) {
    if (Numbers.gcd(a, b) == 1) coprime = coprime + 1
  }
}
System.print(coprime) // expect: 97355

System.print(Numbers.xorshift(2463534242, 800000)) // expect: 3177564034

var sum = 0
var i = 0
while (i < 1500000) {
  sum = sum + i * 3 - (i / 4).floor
  i = i + 1
}
System.print(sum) // expect: 3093748500000
