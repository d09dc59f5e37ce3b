/* debugger: skip */
import "meta" for Meta

class Inspector {
  static variablesOf(module) { Meta.getModuleVariables(module) }
  static textOf(value) { "%(value)" }

  // The pieces of text that show what a function returns. A string is in a list of its own, to be quoted.
  static piecesOf(fn) {
    var pieces = []
    add_(fn.call(), pieces, [])
    return pieces
  }

  static add_(value, pieces, enclosing) {
    if (value is String) return pieces.add([value])
    if (!(value is List || value is Map)) return pieces.add(textOf(value))

    var brackets = value is List ? "[]" : "{}"
    pieces.add(brackets[0])
    if (enclosing.any {|outer| Object.same(outer, value) }) {
      pieces.add("...")
    } else {
      enclosing.add(value)
      addElements_(value, pieces, enclosing)
      enclosing.removeAt(-1)
    }
    pieces.add(brackets[1])
  }

  static addElements_(container, pieces, enclosing) {
    var separator = ""
    for (element in container) {
      pieces.add(separator)
      separator = ", "
      if (container is Map) {
        add_(element.key, pieces, enclosing)
        pieces.add(": ")
      }
      add_(container is Map ? element.value : element, pieces, enclosing)
    }
  }
}
