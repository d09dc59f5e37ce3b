// nontest
class Even {
  static test(n) { n == 0 || Odd.test(n - 1) }
}
import "./odd" for Odd
