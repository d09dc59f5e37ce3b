var grade = Fn.new {|n|
  if (n > 8) {
    return "high"
  } else if (n > 4) {
    if (n == 5) return "five" else return "middle"
  }
  return "low"
}
System.print([9, 5, 6, 1].map(grade).toList) // expect: [high, five, middle, low]
