class Sum {
  static to(n) { n == 0 ? 0 : n + to(n - 1) }
}
System.print(Sum.to(20000)) // expect: 200010000
