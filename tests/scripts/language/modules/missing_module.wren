import "./lib/nothing" // expect runtime error: Could not load module './test/language/modules/lib/nothing'.
