for (base in [Bool, Class, Fiber, Fn, List, Map, Null, Num, Range, String]) {
  System.print(Fiber.new {
    class Sub is base {}
  }.try())
}
// expect: Class 'Sub' cannot inherit from built-in class 'Bool'.
// expect: Class 'Sub' cannot inherit from built-in class 'Class'.
// expect: Class 'Sub' cannot inherit from built-in class 'Fiber'.
// expect: Class 'Sub' cannot inherit from built-in class 'Fn'.
// expect: Class 'Sub' cannot inherit from built-in class 'List'.
// expect: Class 'Sub' cannot inherit from built-in class 'Map'.
// expect: Class 'Sub' cannot inherit from built-in class 'Null'.
// expect: Class 'Sub' cannot inherit from built-in class 'Num'.
// expect: Class 'Sub' cannot inherit from built-in class 'Range'.
// expect: Class 'Sub' cannot inherit from built-in class 'String'.
