var name = "module"
{
  var name = "outer"
  {
    var name = name + " shadowed"
    System.print(name) // expect: outer shadowed
  }
  System.print(name) // expect: outer
}
System.print(name) // expect: module
var unset
System.print(unset) // expect: null
