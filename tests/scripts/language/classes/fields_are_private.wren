class Parent {
  construct new() { _name = "parent" }
  parentName { _name }
}
class Child is Parent {
  construct new() {
    super()
    _name = "child"
  }
  childName { _name }
}
System.print([Child.new().parentName, Child.new().childName]) // expect: [parent, child]
