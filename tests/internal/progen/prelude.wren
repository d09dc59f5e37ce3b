// Folds values into a checksum, so that a loop can show every value without printing each.
class Trace {
  static report() {
    System.print("checksum %(__sum)")
    __sum = 0
  }

  static see(value) {
    __sum = ((__sum || 0) * 31 + digest(value)) % 1000000007
    return value
  }

  static digest(value) {
    if (!(value is Num)) {
      var sum = 0
      for (byte in value.toString.bytes) sum = (sum * 7 + byte) % 65521
      return sum
    }
    if (value.isNan) return 1
    if (value.isInfinity) return 3 + value.sign
    var size = value.abs
    return (1 / value < 0 ? 5 : 6) + (size % 65521).floor * 2 + (size.fraction * 1099511627776).floor
  }
}

class Help {
  static clip(text) { text.count > 12 ? text.skip(text.count - 8).join() : text }
  static number(value) { value is Num ? value : 3 }
  static twice(function, x) {
    for (i in 1..2) x = function.call(x)
    return x
  }
  static pause(value) { Fiber.yield(value) }
}

// The root of the generated classes. It can stand in for a number, a list or a function.
class Base {
  construct new(size) {
    _size = Help.number(size)
  }

  size { _size }
  size=(value) { _size = Help.number(value) }
  toString { "%(type.name)(%(_size))" }

  m0(x) { _size }
  m1(x) { x }
  m2(x) { -x }

  +(other) { Base.new(_size + Help.number(other)) }
  -(other) { _size - Help.number(other) }
  *(other) { this }
  /(other) { other }
  %(other) { _size % 7 }
  &(other) { 1 }
  |(other) { this }
  ^(other) { 2 }
  <<(other) { 3 }
  >>(other) { 4 }
  <(other) { _size < Help.number(other) }
  <=(other) { null }
  >(other) { 0 }
  >=(other) { !(this < other) }
  ..(other) { [1, 2] }
  ...(other) { this }
  - { Base.new(-_size) }
  ~ { 5 }
  abs { this }
  floor { _size.floor }
  sqrt { 6 }
  min(other) { other }

  [index] { _size }
  [index]=(value) { size = value }
  count { 3 }
  add(value) { size = value }
  iterate(previous) { previous == 2 ? false : (previous || 0) + 1 }
  iteratorValue(iterator) { _size * iterator }
  call(x) { _size + 1 }
}
