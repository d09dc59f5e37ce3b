// The operands of worst-cases.txt. Large ones outlast a poll; medium ones are short enough to tempt an operation into
// not charging at all.
import "meta" for Meta
import "random" for Random

var Large = 1 << 21
var Text = "a" * Large
var Twin = "a" * Large
var Medium = "a" * 250
var MediumTwin = "a" * 250
var Longer = "a" * 500
var LongerTwin = "a" * 500
var Accents = "é" * Large
var Strays = "a" + "\x80" * Large
var Blanks = " " * Large
var Digits = "1" * 300
var NearMiss = "a" * 999 + "ba"

var Numbers = (Large / 8..1).toList
var Few = (63..1).toList
var Fractions = Numbers.map {|n| n / 7e-200 }.toList
var Words = List.filled(Large / 8, Medium)
var Ranges = List.filled(Large / 8, 1..2)
var Spare = Numbers.toList
var Huge = 1.7e308
var Tiny = 3e-308
var Wide = Huge..Tiny

// A range hashes to the exclusive or of its ends' hashes, so these all collide.
var Colliding = {}
for (i in 1..2000) Colliding[i..i] = i
var Miss = 0..0
var Keyed = {Text: 1, Medium: 2}
var Table = {}
for (i in 0...40000) Table[i] = i

class Base {
  construct new() {}
  static keep(value) { __kept = value }
  static kept { __kept }
  inherited { 1 }
  field { _field }
  field=(value) { _field = value }
}
var Deepest = Base
for (i in 0...20000) {
  class Level is Deepest {
    construct new() {}
    own { super.inherited }
    missing { super.missing }
  }
  Deepest = Level
}
var Deep = Deepest.new()

var Each = Fn.new {|count, line| (0...count).map(line).join() }
var ManyFields = Meta.compile("{
  class C {
    construct new() {}
    touch() {\n%(Each.call(255) {|i| "_f%(i)\n" })}
  }
  return C
}")
var Fields = ManyFields.call()
var ManyMethods = Meta.compile("{\nclass C {\n%(Each.call(5000) {|i| "m%(i)() { __s%(i % 200) }\n" })}\n}")
var ManyCaptures = Meta.compile(
  Each.call(1000) {|i| (i % 200 == 0 ? "return Fn.new {\n" : "") + "var v%(i) = 0\n" } +
  "return Fn.new {\nFn.new { [%(Each.call(1000) {|i| "v%(i), " })0] }\n}\n" + "}.call()\n" * 5
).call()
var WideFrame = Meta.compile("return Fn.new {\n%("[0, " * 200)0%("]" * 200)\n}").call()
var Source = Each.call(20000) {|i| "null.m%(i % 5000)(%(i), \"%(i)\")\n" }

var Dive
Dive = Fn.new {|depth, last| depth == 0 ? last.call() : Dive.call(depth - 1, last) }
var Chain
Chain = Fn.new {|length, last| length == 0 ? last.call() : Fiber.new { Chain.call(length - 1, last) }.call() }
var Failure = Fn.new { Fiber.abort(Text) }
var Endless = Fn.new {
  while (true) Fiber.yield()
}
var Generator = Random.new(1)

// Only the host can make a buffer.
var Samples
var KeepBuffer = Fn.new {|buffer| Samples = buffer }
