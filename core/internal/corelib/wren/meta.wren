class Meta { // Traces show this file's line numbers: see random.wren.
  static getModuleVariables(name) {
    if (!(name is String)) Fiber.abort("Module name must be a string.")

    var names = getModuleVariables_(name)
    if (names) return names
    Fiber.abort("Could not find a module named '%(name)'.")
  }

  static eval(code) {
    if (!(code is String)) Fiber.abort("Source code must be a string.")

    // Unlike the two below, this keeps compile errors from the host.
    var body = compile_(code, false, false)
    if (!body) Fiber.abort("Could not compile source code.")

    body.call()
  }

  static compileExpression(code) {
    return compile_(code, true, true)
  }

  // Here and above, compile_ itself refuses anything but a string.
  static compile(code) {
    return compile_(code, false, true)
  }
}
