// Scripts can call the library's helpers, so those must trust nothing.
import "random" for Random
var odd = [null, -1, 0.5, 1e18, "s", [1], {1: 2}, 0..1, List]
var uses = [
  Fn.new {|x| [1, 2].joinPlain_(x) },
  Fn.new {|x| [].addText_(x) },
  Fn.new {|x| [].addBuiltIn_(x) },
  Fn.new {|x| [].plusList_(x) },
  Fn.new {|x| [2, 1].mergeSort_(0, x, x, x) },
  Fn.new {|x| "s".byteAt_(x) },
  Fn.new {|x| "s".codePointAt_(x) },
  Fn.new {|x| ({1: 2}).keyIteratorValue_(x) },
  Fn.new {|x| Random.new(1).seed_(x) }
]
var refusals = uses.map {|use| odd.count {|x| Fiber.new { use.call(x) && null }.try() } }
System.print(refusals.toList) // expect: [0, 8, 0, 0, 7, 8, 8, 9, 5]
