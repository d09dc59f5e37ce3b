#!tag = first
#dropped
#!group(flag, size = 2, size = "large")
#!tag = true
class Marked {
  #!kind = maker
  construct new() {}

  #dropped
  plain {}

  #!kind = index
  static [i] {}
}
var own = Marked.attributes.self
System.print(own[null]) // expect: {tag: [first, true]}
System.print(own["group"]["size"]) // expect: [2, large]
System.print(own["group"]["flag"]) // expect: [null]
var methods = Marked.attributes.methods
System.print(methods.count) // expect: 2
System.print(methods["init new()"]) // expect: {null: {kind: [maker]}}
System.print(methods["static [_]"]) // expect: {null: {kind: [index]}}
