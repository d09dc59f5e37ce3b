// nontest
import "./even" for Even
class Odd {
  static test(n) { n != 0 && Even.test(n - 1) }
}
