// Compiles Wren while a program runs.
class Meta {
  // Runs the source in this module.
  foreign static eval(source)

  // A function that runs the source, or null.
  #returns = Fn
  foreign static compile(source)

  // A function that gives the expression's value, or null.
  #returns = Fn
  foreign static compileExpression(source)

  // The names that a module defines.
  #returns = "List of String"
  foreign static getModuleVariables(module)
}
