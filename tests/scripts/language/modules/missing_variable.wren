import "./lib/even" for Prime // expect runtime error: Could not find a variable named 'Prime' in module './test/language/modules/lib/even'.
