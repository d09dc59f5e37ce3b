// Stack traces show the reference's line numbers, which are stated here: "line N" numbers
// its line, and the code after it counts on from there, without comments and blank lines.

class Meta {
  static getModuleVariables(name) {
    if (!(name is String)) Fiber.abort("Module name must be a string.")

    var names = getModuleVariables_(name) // line 5
    if (names) return names
    Fiber.abort("Could not find a module named '%(name)'.")
  }

  static eval(code) {
    if (!(code is String)) Fiber.abort("Source code must be a string.") // line 11

    // Unlike the two below, this keeps compile errors from the host.
    var body = compile_(code, false, false) // line 14
    if (!body) Fiber.abort("Could not compile source code.")

    body.call() // line 17
  }

  static compileExpression(code) {
    return compile_(code, true, true) // line 21
  }

  // Here and above, compile_ itself refuses anything but a string.
  static compile(code) {
    return compile_(code, false, true) // line 26
  }
}
