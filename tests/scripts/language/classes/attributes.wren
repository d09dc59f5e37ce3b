#hidden = 1
#!author = "Ada"
#!tags(kind = demo, level = 2, level = 3, flag)
class Tagged {
  #!pure
  static compute(x) {}

  #ignored
  other {}
}
var attributes = Tagged.attributes
System.print(attributes.self[null]) // expect: {author: [Ada]}
System.print(attributes.self["tags"]) // expect: {kind: [demo], flag: [null], level: [2, 3]}
System.print(attributes.methods) // expect: {static compute(_): {null: {pure: [null]}}}
