var name = "module"
var Name = "Module"
{
  var name = name + " shadowed"
  var Name = "Local"
  System.print(name) // expect: module shadowed

  // A method sees no outer locals, and a lower-case name calls `this`.
  class Probe {
    construct new() { _field = "field" }
    name { "method" }
    name=(value) { _field = value }
    report { Fn.new { [name, Name, _field] } }
    rename() { Fn.new { name = "set" }.call() }
    shadow(name) { name }
  }
  var probe = Probe.new()
  probe.rename()
  System.print(probe.report.call()) // expect: [method, Module, set]
  System.print(probe.shadow("parameter")) // expect: parameter
}
System.print(name) // expect: module
