import "meta" for Meta
var early
System.print(Meta.getModuleVariables("./test/meta/module_variables")) // expect: [Object, Class, Object metaclass, Bool, Fiber, Fn, Null, Num, Sequence, MapSequence, SkipSequence, TakeSequence, WhereSequence, List, String, StringByteSequence, StringCodePointSequence, Map, MapKeySequence, MapValueSequence, MapEntry, Range, System, ClassAttributes, Meta, early, late]
System.print(Fiber.new { Meta.getModuleVariables("nowhere") }.try()) // expect: Could not find a module named 'nowhere'.
System.print(Fiber.new { Meta.getModuleVariables(1) }.try()) // expect: Module name must be a string.
var late
