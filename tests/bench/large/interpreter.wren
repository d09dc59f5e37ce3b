// A tree-walking interpreter for a small language with closures, classes, lists, tables and exceptions.
// Each round scans, parses and runs one script. ../stretchables.js says how `Rounds` and the expected output work.

// What a script throws, and what the interpreter throws at a script.
class Thrown {
  construct new(value) {
    _value = value
  }

  static raise(line, message) { Fiber.abort(Thrown.new("line %(line): %(message)")) }
  value { _value }
}

class Kind {
  static number { 0 }
  static text { 1 }
  static name { 2 }
  static symbol { 3 }
  static finish { 4 }
}

class Token {
  construct new(kind, value, line) {
    _kind = kind
    _value = value
    _line = line
  }

  kind { _kind }
  value { _value }
  line { _line }
}

var Reserved = [
  "and", "break", "catch", "class", "def", "do", "elif", "else", "end", "false", "fn", "for", "if", "in", "let",
  "nil", "not", "or", "return", "super", "then", "throw", "true", "try", "while"
]

class Scanner is Sequence {
  construct new(source) {
    _source = source
    _bytes = source.bytes
    _at = 0
    _line = 1
  }

  byte { _at < _bytes.count ? _bytes[_at] : 0 }
  isDigit { byte >= 48 && byte <= 57 }
  isLetter { byte == 95 || ((byte | 32) >= 97 && (byte | 32) <= 122) }

  iterate(last) { last != null && last.kind == Kind.finish ? false : next() }
  iteratorValue(token) { token }

  skipBlanks() {
    while (true) {
      if (byte == 35) {
        while (byte != 10 && byte != 0) _at = _at + 1
      }
      if (byte == 10) {
        _line = _line + 1
      } else if (byte != 32) {
        return
      }
      _at = _at + 1
    }
  }

  next() {
    skipBlanks()
    if (byte == 0) return Token.new(Kind.finish, "the end", _line)
    if (isDigit) return number()
    if (isLetter) return word()
    if (byte == 39) return text()
    return symbol()
  }

  number() {
    var start = _at
    while (isDigit || byte == 46) _at = _at + 1
    return Token.new(Kind.number, Num.fromString(_source[start..._at]), _line)
  }

  word() {
    var start = _at
    while (isLetter || isDigit) _at = _at + 1
    var word = _source[start..._at]
    return Token.new(Reserved.contains(word) ? Kind.symbol : Kind.name, word, _line)
  }

  text() {
    var close = _source.indexOf("'", _at + 1)
    if (close < 0) Thrown.raise(_line, "the text never ends")
    var text = _source[_at + 1...close]
    _at = close + 1
    return Token.new(Kind.text, text, _line)
  }

  symbol() {
    var symbol = _source[_at]
    _at = _at + 1
    if (byte == 61 && "=!<>".contains(symbol)) {
      symbol = symbol + "="
      _at = _at + 1
    }
    return Token.new(Kind.symbol, symbol, _line)
  }
}

class Environment {
  construct new(parent) {
    _parent = parent
    _values = {}
  }

  parent { _parent }
  values { _values }
  define(name, value) { _values[name] = value }

  holder(name, line) {
    var environment = this
    while (environment != null) {
      if (environment.values.containsKey(name)) return environment.values
      environment = environment.parent
    }
    Thrown.raise(line, "%(name) is not defined")
  }

  get(name, line) { holder(name, line)[name] }
  set(name, value, line) { holder(name, line)[name] = value }
}

// A statement gives one of these to leave a loop or a function, and null otherwise.
class Exit {
  construct new(isReturn, value) {
    _isReturn = isReturn
    _value = value
  }

  isReturn { _isReturn }
  value { _value }
}

class Callable {
  check(arguments, line) {
    if (arguments.count != arity) Thrown.raise(line, "%(this) takes %(arity), not %(arguments.count)")
  }
}

class Native is Callable {
  construct new(name, action) {
    _name = name
    _action = action
  }

  arity { _action.arity }
  toString { "<native %(_name)>" }

  invoke(arguments, line) {
    check(arguments, line)
    if (arity == 0) return _action.call()
    if (arity == 1) return _action.call(arguments[0])
    return _action.call(arguments[0], arguments[1])
  }
}

class Closure is Callable {
  construct new(definition, environment) {
    _definition = definition
    _environment = environment
  }

  arity { _definition.parameters.count }
  toString { "<fn %(_definition.name)>" }

  bind(instance) {
    var environment = Environment.new(_environment)
    environment.define("self", instance)
    return Closure.new(_definition, environment)
  }

  invoke(arguments, line) {
    check(arguments, line)
    var environment = Environment.new(_environment)
    var parameters = _definition.parameters
    for (i in 0...parameters.count) environment.define(parameters[i], arguments[i])
    var exit = _definition.body.execute(environment)
    return exit == null ? null : exit.value
  }
}

class Instance {
  construct new(blueprint) {
    _blueprint = blueprint
    _fields = {}
  }

  blueprint { _blueprint }
  [name]=(value) { _fields[name] = value }

  get(name, line) {
    if (_fields.containsKey(name)) return _fields[name]
    var method = _blueprint.find(name)
    if (method == null) Thrown.raise(line, "%(_blueprint) has no %(name)")
    return method.bind(this)
  }

  toString {
    var show = _blueprint.find("show")
    return show == null ? "a %(_blueprint)" : show.bind(this).invoke([], 0)
  }
}

class Blueprint is Callable {
  construct new(name, parent, methods) {
    _name = name
    _parent = parent
    _methods = methods
  }

  toString { _name }
  find(name) { _methods[name] || (_parent && _parent.find(name)) }
  descendsFrom(other) { this == other || (_parent != null && _parent.descendsFrom(other)) }

  invoke(arguments, line) {
    var instance = Instance.new(this)
    var initializer = find("init")
    if (initializer != null) initializer.bind(instance).invoke(arguments, line)
    return instance
  }
}

// A map that remembers the order of its keys.
class Table {
  construct new() {
    _keys = []
    _values = {}
  }

  keys { _keys }
  count { _keys.count }
  has(key) { _values.containsKey(key) }
  [key] { _values[key] }

  [key]=(value) {
    if (!has(key)) _keys.add(key)
    _values[key] = value
  }

  remove(key) {
    _keys.remove(key)
    return _values.remove(key)
  }
}

class Values {
  static show(value) {
    if (value == null) return "nil"
    if (value is List) return "[" + value.map {|item| show(item) }.join(" ") + "]"
    if (value is Table) return "{" + value.keys.map {|key| "%(key):%(show(value[key]))" }.join(" ") + "}"
    return value.toString
  }

  static typeName(value) {
    if (value == null) return "nil"
    if (value is Num) return "number"
    if (value is String) return "text"
    if (value is Bool) return "truth"
    if (value is List) return "list"
    if (value is Table) return "table"
    return value is Instance ? value.blueprint.toString : "function"
  }

  static equal(a, b) {
    if (!(a is List && b is List)) return a == b
    return a.count == b.count && (0...a.count).all {|i| equal(a[i], b[i]) }
  }

  static compare(a, b, line) {
    if (a is Num && b is Num) return a - b
    if (!(a is String && b is String)) Thrown.raise(line, "cannot compare %(typeName(a)) with %(typeName(b))")
    for (i in 0...a.bytes.count.min(b.bytes.count)) {
      var difference = a.bytes[i] - b.bytes[i]
      if (difference != 0) return difference
    }
    return a.count - b.count
  }

  static items(value, line) {
    if (value is Table) return value.keys
    if (value is Sequence) return value
    Thrown.raise(line, "cannot loop over %(typeName(value))")
  }

  static position(sequence, index, line) {
    if (!(index is Num && index.isInteger)) Thrown.raise(line, "an index must be whole")
    if (index >= sequence.count || index < -sequence.count) Thrown.raise(line, "%(index) is out of range")
    return index
  }
}

// The methods of the built-in types.
class Library {
  static call(receiver, name, arguments, line) {
    if (receiver is List) return list(receiver, name, arguments, line)
    if (receiver is String) return text(receiver, name, arguments, line)
    if (receiver is Table) return table(receiver, name, arguments, line)
    if (receiver is Num) return number(receiver, name, arguments, line)
    return missing(receiver, name, line)
  }

  static missing(receiver, name, line) { Thrown.raise(line, "%(Values.typeName(receiver)) has no %(name)") }

  static list(list, name, arguments, line) {
    var first = arguments.isEmpty ? null : arguments[0]
    if (name == "push") return list.add(first)
    if (name == "pop") return list.isEmpty ? null : list.removeAt(-1)
    if (name == "shift") return list.isEmpty ? null : list.removeAt(0)
    if (name == "has") return list.any {|item| Values.equal(item, first) }
    if (name == "take") return list.take(first).toList
    if (name == "reverse") return list.isEmpty ? [] : list[-1..0]
    if (name == "join") return list.map {|item| Values.show(item) }.join(first)
    if (name == "map") return list.map {|item| first.invoke([item], line) }.toList
    if (name == "filter") return list.where {|item| first.invoke([item], line) }.toList
    if (name == "fold") return list.reduce(first) {|sum, item| arguments[1].invoke([sum, item], line) }
    if (name == "sort") return sorted(list, first, line)
    return missing(list, name, line)
  }

  static sorted(list, keyOf, line) {
    var keys = list.map {|item| keyOf.invoke([item], line) }.toList
    var order = (0...list.count).toList.sort {|a, b|
      var difference = Values.compare(keys[a], keys[b], line)
      return difference == 0 ? a < b : difference < 0
    }
    return order.map {|index| list[index] }.toList
  }

  static text(text, name, arguments, line) {
    if (name == "split") return text.split(arguments[0])
    if (name == "trim") return text.trim(arguments[0])
    if (name == "has") return text.contains(arguments[0])
    if (name == "replace") return text.replace(arguments[0], arguments[1])
    if (name == "code") return text.codePoints[0]
    if (name == "letters") return text.toList
    if (name == "number") return Num.fromString(text)
    if (name == "upper") return text.bytes.map {|b| String.fromByte(b >= 97 && b <= 122 ? b - 32 : b) }.join()
    return missing(text, name, line)
  }

  static table(table, name, arguments, line) {
    if (name == "has") return table.has(arguments[0])
    if (name == "get") return table.has(arguments[0]) ? table[arguments[0]] : arguments[1]
    if (name == "keys") return table.keys.toList
    if (name == "values") return table.keys.map {|key| table[key] }.toList
    if (name == "remove") return table.remove(arguments[0])
    return missing(table, name, line)
  }

  static number(number, name, arguments, line) {
    if (name == "floor") return number.floor
    if (name == "abs") return number.abs
    if (name == "sqrt") return number.sqrt
    if (name == "letter") return String.fromCodePoint(number)
    if (name == "round") {
      var scale = 10.pow(arguments[0])
      return (number * scale).round / scale
    }
    return missing(number, name, line)
  }

  static globals(output) {
    var globals = Environment.new(null)
    var add = Fn.new {|name, action| globals.define(name, Native.new(name, action)) }
    add.call("say") {|value| output.add(Values.show(value)) }
    add.call("str") {|value| Values.show(value) }
    add.call("len") {|value| value.count }
    add.call("type") {|value| Values.typeName(value) }
    add.call("range") {|from, to| from < to ? (from...to).toList : [] }
    add.call("max") {|a, b| a.max(b) }
    add.call("isa") {|value, blueprint| value is Instance && value.blueprint.descendsFrom(blueprint) }
    return globals
  }
}

class Expression {
  isConstant { false }
  assign(environment, value) { Thrown.raise(0, "cannot assign to that") }

  execute(environment) {
    evaluate(environment)
    return null
  }
}

class Constant is Expression {
  construct new(value) {
    _value = value
  }

  isConstant { true }
  evaluate(environment) { _value }
}

class Variable is Expression {
  construct new(name, line) {
    _name = name
    _line = line
  }

  evaluate(environment) { environment.get(_name, _line) }
  assign(environment, value) { environment.set(_name, value, _line) }
}

class ListExpression is Expression {
  construct new(items) {
    _items = items
  }

  evaluate(environment) { _items.map {|item| item.evaluate(environment) }.toList }

  assign(environment, value) {
    for (i in 0..._items.count) _items[i].assign(environment, value[i])
  }
}

class TableExpression is Expression {
  construct new(entries) {
    _entries = entries
  }

  evaluate(environment) {
    var table = Table.new()
    for (entry in _entries) table[entry[0]] = entry[1].evaluate(environment)
    return table
  }
}

class Negation is Expression {
  construct new(operand, line) {
    _operand = operand
    _line = line
  }

  evaluate(environment) {
    var value = _operand.evaluate(environment)
    return value is Num ? -value : Thrown.raise(_line, "cannot negate %(Values.typeName(value))")
  }
}

class Not is Expression {
  construct new(operand) {
    _operand = operand
  }

  evaluate(environment) { !_operand.evaluate(environment) }
}

class Logical is Expression {
  construct new(isAnd, left, right) {
    _isAnd = isAnd
    _left = left
    _right = right
  }

  evaluate(environment) {
    var left = _left.evaluate(environment)
    return _isAnd ? left && _right.evaluate(environment) : left || _right.evaluate(environment)
  }
}

var OperatorMethods = {"+": "plus", "-": "minus", "*": "times", "/": "over"}

class Arithmetic is Expression {
  construct new(operator, left, right, line) {
    _operator = operator
    _left = left
    _right = right
    _line = line
  }

  static folded(operator, left, right, line) {
    var node = Arithmetic.new(operator, left, right, line)
    return left.isConstant && right.isConstant && operator == "*" ? Constant.new(node.evaluate(null)) : node
  }

  evaluate(environment) {
    var a = _left.evaluate(environment)
    var b = _right.evaluate(environment)
    if (a is Num && b is Num) return numbers(a, b)
    if (a is Instance) return a.get(OperatorMethods[_operator], _line).invoke([b], _line)
    if (_operator == "+" && a is String) return a + Values.show(b)
    if (_operator == "+" && a is List && b is List) return a + b
    if (_operator == "*" && (a is String || a is List) && b is Num) return a * b
    Thrown.raise(_line, "no %(Values.typeName(a)) %(_operator) %(Values.typeName(b))")
  }

  numbers(a, b) {
    if (_operator == "+") return a + b
    if (_operator == "-") return a - b
    if (_operator == "*") return a * b
    if (b == 0) Thrown.raise(_line, "division by zero")
    return _operator == "/" ? a / b : a % b
  }
}

class Comparison is Expression {
  construct new(operator, left, right, line) {
    _operator = operator
    _left = left
    _right = right
    _line = line
  }

  evaluate(environment) {
    var a = _left.evaluate(environment)
    var b = _right.evaluate(environment)
    if (_operator == "==") return Values.equal(a, b)
    if (_operator == "!=") return !Values.equal(a, b)
    var order = Values.compare(a, b, _line)
    if (_operator == "<") return order < 0
    if (_operator == ">") return order > 0
    return _operator == "<=" ? order <= 0 : order >= 0
  }
}

class Subscript is Expression {
  construct new(target, index, line) {
    _target = target
    _index = index
    _line = line
  }

  key(target, environment) {
    var index = _index.evaluate(environment)
    if (target is Table) return index
    if (target is Sequence) return Values.position(target, index, _line)
    Thrown.raise(_line, "cannot index %(Values.typeName(target))")
  }

  evaluate(environment) {
    var target = _target.evaluate(environment)
    return target[key(target, environment)]
  }

  assign(environment, value) {
    var target = _target.evaluate(environment)
    target[key(target, environment)] = value
  }
}

class Field is Expression {
  construct new(target, name, line) {
    _target = target
    _name = name
    _line = line
  }

  evaluate(environment) {
    var target = _target.evaluate(environment)
    if (target is Instance) return target.get(_name, _line)
    return target is Table ? target[_name] : Library.missing(target, _name, _line)
  }

  assign(environment, value) {
    var target = _target.evaluate(environment)
    if (!(target is Instance || target is Table)) Library.missing(target, _name, _line)
    target[_name] = value
  }
}

class Call is Expression {
  construct new(callee, arguments, line) {
    _callee = callee
    _arguments = arguments
    _line = line
  }

  line { _line }
  callee(environment) { _callee.evaluate(environment) }

  arguments(environment) {
    var values = []
    for (argument in _arguments) values.add(argument.evaluate(environment))
    return values
  }

  apply(function, environment) {
    if (!(function is Callable)) Thrown.raise(_line, "cannot call %(Values.typeName(function))")
    return function.invoke(arguments(environment), _line)
  }

  evaluate(environment) { apply(callee(environment), environment) }
}

class MethodCall is Call {
  construct new(receiver, name, arguments, line) {
    super(receiver, arguments, line)
    _name = name
  }

  evaluate(environment) {
    var receiver = callee(environment)
    if (receiver is Instance) return apply(receiver.get(_name, line), environment)
    return Library.call(receiver, _name, arguments(environment), line)
  }
}

class Super is Expression {
  construct new(name, line) {
    _name = name
    _line = line
  }

  evaluate(environment) { environment.get("super", _line).find(_name).bind(environment.get("self", _line)) }
}

class Definition is Expression {
  construct new(name, parameters, body) {
    _name = name
    _parameters = parameters
    _body = body
  }

  name { _name }
  parameters { _parameters }
  body { _body }
  evaluate(environment) { Closure.new(this, environment) }
}

class ClassExpression is Expression {
  construct new(name, parent, definitions) {
    _name = name
    _parent = parent
    _definitions = definitions
  }

  evaluate(environment) {
    var parent = _parent && _parent.evaluate(environment)
    var inner = Environment.new(environment)
    inner.define("super", parent)
    var methods = {}
    for (definition in _definitions) methods[definition.name] = definition.evaluate(inner)
    return Blueprint.new(_name, parent, methods)
  }
}

class Body {
  construct new(statements) {
    _statements = statements
  }

  execute(environment) {
    for (statement in _statements) {
      var exit = statement.execute(environment)
      if (exit != null) return exit
    }
  }
}

class Let {
  construct new(name, value) {
    _name = name
    _value = value
  }

  execute(environment) {
    environment.define(_name, _value.evaluate(environment))
  }
}

class Assign {
  construct new(target, value) {
    _target = target
    _value = value
  }

  execute(environment) {
    _target.assign(environment, _value.evaluate(environment))
  }
}

class If {
  construct new(condition, then, otherwise) {
    _condition = condition
    _then = then
    _otherwise = otherwise
  }

  execute(environment) {
    if (_condition.evaluate(environment)) return _then.execute(environment)
    return _otherwise && _otherwise.execute(environment)
  }
}

class While {
  construct new(condition, body) {
    _condition = condition
    _body = body
  }

  execute(environment) {
    while (_condition.evaluate(environment)) {
      var exit = _body.execute(environment)
      if (exit != null) return exit.isReturn ? exit : null
    }
  }
}

class For {
  construct new(name, sequence, body, line) {
    _name = name
    _sequence = sequence
    _body = body
    _line = line
  }

  execute(environment) {
    for (item in Values.items(_sequence.evaluate(environment), _line)) {
      var inner = Environment.new(environment)
      inner.define(_name, item)
      var exit = _body.execute(inner)
      if (exit != null) return exit.isReturn ? exit : null
    }
  }
}

class Return {
  construct new(value) {
    _value = value
  }

  execute(environment) { Exit.new(true, _value.evaluate(environment)) }
}

class Break {
  construct new() {}
  execute(environment) { Exit.new(false, null) }
}

class Throw {
  construct new(value) {
    _value = value
  }

  execute(environment) { Fiber.abort(Thrown.new(_value.evaluate(environment))) }
}

class Try {
  construct new(body, name, handler) {
    _body = body
    _name = name
    _handler = handler
  }

  execute(environment) {
    var attempt = Fiber.new { _body.execute(environment) }
    var exit = attempt.try()
    if (attempt.error == null) return exit
    if (!(attempt.error is Thrown)) Fiber.abort(attempt.error)
    var inner = Environment.new(environment)
    inner.define(_name, attempt.error.value)
    return _handler.execute(inner)
  }
}

class Parser {
  construct new(source) {
    _tokens = Scanner.new(source).toList
    _at = 0
  }

  token { _tokens[_at] }
  line { token.line }
  sees(symbol) { token.kind == Kind.symbol && token.value == symbol }
  seesAny(symbols) { token.kind == Kind.symbol && symbols.contains(token.value) }

  take() {
    _at = _at + 1
    return _tokens[_at - 1].value
  }

  accept(symbol) { sees(symbol) && take() }
  fail(wanted) { Thrown.raise(line, "wanted %(wanted) before %(token.value)") }
  need(symbol) { accept(symbol) || fail(symbol) }
  name() { token.kind == Kind.name ? take() : fail("a name") }

  listUntil(closer, item) {
    var items = []
    while (!accept(closer)) {
      if (!items.isEmpty) need(",")
      items.add(item.call())
    }
    return items
  }

  script() {
    var body = body()
    if (token.kind != Kind.finish) fail("a statement")
    return body
  }

  body() {
    var statements = []
    while (token.kind != Kind.finish && !seesAny(["end", "else", "elif", "catch"])) statements.add(statement())
    return Body.new(statements)
  }

  bodyToEnd() {
    var body = body()
    need("end")
    return body
  }

  statement() {
    if (accept("let")) return let()
    if (accept("if")) return conditional()
    if (accept("while")) return whileLoop()
    if (accept("for")) return forLoop()
    if (accept("class")) return blueprint()
    if (accept("try")) return attempt()
    if (accept("return")) return Return.new(expression())
    if (accept("throw")) return Throw.new(expression())
    if (accept("break")) return Break.new()
    if (accept("def")) {
      var definition = definition()
      return Let.new(definition.name, definition)
    }
    var target = expression()
    return accept("=") ? Assign.new(target, expression()) : target
  }

  let() {
    var name = name()
    need("=")
    return Let.new(name, expression())
  }

  conditional() {
    var condition = expression()
    need("then")
    var then = body()
    if (accept("elif")) return If.new(condition, then, conditional())
    if (accept("else")) return If.new(condition, then, bodyToEnd())
    need("end")
    return If.new(condition, then, null)
  }

  whileLoop() {
    var condition = expression()
    need("do")
    return While.new(condition, bodyToEnd())
  }

  forLoop() {
    var name = name()
    need("in")
    var sequence = expression()
    need("do")
    return For.new(name, sequence, bodyToEnd(), line)
  }

  attempt() {
    var body = body()
    need("catch")
    return Try.new(body, name(), bodyToEnd())
  }

  parameters() {
    need("(")
    return listUntil(")") { name() }
  }

  definition() { Definition.new(name(), parameters(), bodyToEnd()) }

  blueprint() {
    var name = name()
    var parent = accept("<") ? primary() : null
    var definitions = []
    while (accept("def")) definitions.add(definition())
    need("end")
    return Let.new(name, ClassExpression.new(name, parent, definitions))
  }

  expression() {
    var node = conjunction()
    while (accept("or")) node = Logical.new(false, node, conjunction())
    return node
  }

  conjunction() {
    var node = comparison()
    while (accept("and")) node = Logical.new(true, node, comparison())
    return node
  }

  comparison() {
    if (accept("not")) return Not.new(comparison())
    var node = sum()
    return seesAny(["==", "!=", "<", ">", "<=", ">="]) ? Comparison.new(take(), node, sum(), line) : node
  }

  sum() {
    var node = product()
    while (sees("+") || sees("-")) node = Arithmetic.folded(take(), node, product(), line)
    return node
  }

  product() {
    var node = unary()
    while (sees("*") || sees("/") || sees("\%")) node = Arithmetic.folded(take(), node, unary(), line)
    return node
  }

  unary() { accept("-") ? Negation.new(unary(), line) : postfix() }
  arguments() { listUntil(")") { expression() } }

  // A bracket at the start of a line begins a new statement.
  postfix() {
    var node = primary()
    while (line == _tokens[_at - 1].line) {
      if (accept("(")) {
        node = Call.new(node, arguments(), line)
      } else if (accept("[")) {
        node = Subscript.new(node, expression(), line)
        need("]")
      } else if (accept(".")) {
        var name = name()
        node = accept("(") ? MethodCall.new(node, name, arguments(), line) : Field.new(node, name, line)
      } else {
        break
      }
    }
    return node
  }

  entry() {
    var key = name()
    need(":")
    return [key, expression()]
  }

  primary() {
    if (token.kind == Kind.name) return Variable.new(take(), line)
    if (token.kind == Kind.number || token.kind == Kind.text) return Constant.new(take())
    if (sees("true") || sees("false")) return Constant.new(take() == "true")
    if (accept("nil")) return Constant.new(null)
    if (accept("[")) return ListExpression.new(listUntil("]") { expression() })
    if (accept("{")) return TableExpression.new(listUntil("}") { entry() })
    if (accept("fn")) return Definition.new("unnamed", parameters(), Return.new(expression()))
    if (accept("super") && need(".")) return Super.new(name(), line)
    need("(")
    var inner = expression()
    need(")")
    return inner
  }
}

class Interpreter {
  static run(source) {
    var output = []
    var script = Fiber.new { Parser.new(source).script().execute(Library.globals(output)) }
    script.try()
    if (script.error is Thrown) {
      output.add("uncaught %(Values.show(script.error.value))")
    } else if (script.error != null) {
      Fiber.abort(script.error)
    }
    return output.join("; ")
  }
}

var Scripts = [
  """
# Counts words.
let text = 'the rain in the hills, the wind in the pines, and the rain on the roof of the mill'
let counts = {}
for word in text.split(' ').map(fn(w) w.trim(',')) do
  counts[word] = counts.get(word, 0) + 1
end
let common = counts.keys().sort(fn(w) -counts[w]).take(3)
say(common.map(fn(w) w.upper() + '*' * counts[w]).join(' '))
say(counts.keys().filter(fn(w) len(w) > 3).sort(fn(w) w).reverse())
def rotate(c)
  if c < 'a' or c > 'z' then return c end
  return ((c.code() - 97 + 13) % 26 + 97).letter()
end
say('hello, world'.letters().map(rotate).join(''))
""",
  """
class Account
  def init(owner, balance)
    self.owner = owner
    self.balance = balance
  end
  def withdraw(amount)
    if amount > self.balance then throw {short: amount - self.balance} end
    self.balance = self.balance - amount
  end
  def month() self.withdraw(2) end
  def show() return self.owner + '=' + self.balance.round(2) end
end
class Savings < Account
  def month()
    super.month()
    self.balance = self.balance * 1.01
  end
end
let accounts = [Account('ann', 120), Savings('bo', 900), Savings('cy', 55)]
let refused = []
for month in range(0, 6) do
  for account in accounts do
    try
      account.month()
      account.withdraw(month * 5)
    catch problem
      refused.push(problem.short.floor())
    end
  end
end
say(accounts)
say(refused)
say(isa(accounts[1], Account))
""",
  """
def gcd(a, b)
  while b != 0 do
    [a, b] = [b, a % b]
  end
  return a.abs()
end
class Fraction
  def init(top, bottom)
    let common = gcd(top, bottom)
    self.top = top / common
    self.bottom = bottom / common
  end
  def plus(o) return Fraction(self.top * o.bottom + o.top * self.bottom, self.bottom * o.bottom) end
  def times(o) return Fraction(self.top * o.top, self.bottom * o.bottom) end
  def show() return str(self.top) + '/' + self.bottom end
end
say(range(1, 10).fold(Fraction(0, 1), fn(sum, n) sum + Fraction(1, n)) * Fraction(2, 3))
def memoize(f)
  let known = {}
  def remembering(n)
    if not known.has(n) then known[n] = f(n) end
    return known[n]
  end
  return remembering
end
let fib = memoize(fn(n) n < 2 and n or fib(n - 1) + fib(n - 2))
say(fib(25))
""",
  """
let roads = {inn: ['mill', 'ford'], mill: ['inn', 'keep'], ford: ['inn', 'wood', 'keep'], wood: ['cave'],
  keep: ['mill', 'port'], cave: [], port: ['keep']}
def route(from, to)
  let queue = [[from]]
  let seen = [from]
  while len(queue) > 0 do
    let path = queue.shift()
    if path[-1] == to then return path.join('>') end
    for next in roads[path[-1]].filter(fn(place) not seen.has(place)) do
      seen.push(next)
      queue.push(path + [next])
    end
  end
end
for trip in [['inn', 'port'], ['port', 'cave'], ['cave', 'inn']] do say(route(trip[0], trip[1])) end
roads.remove('cave')
say(roads.values().map(len).fold(0, max))
""",
  """
def calculate(line)
  let stack = []
  for word in line.split(' ') do
    if word.number() != nil then stack.push(word.number())
    elif word == 'root' then stack.push(stack.pop().sqrt())
    elif word == 'stop' then break
    else
      let b = stack.pop()
      let a = stack.pop()
      if word == '+' then stack.push(a + b) elif word == '*' then stack.push(a * b) else stack.push(a / b) end
    end
  end
  return stack[0]
end
for line in ['3 3 * 4 4 * + root', '1 0 /', '2 +', 'stop 1', '7 2 / 60 *'] do
  try say(calculate(line)) catch error say(error.replace('line ', '')) end
end
say([type(1), type(calculate), {day: 24 * 60}])
say(calculate())
"""
]

for (round in 0...Rounds) System.print(Interpreter.run(Scripts[round % Scripts.count]))
// expect: THE******* RAIN** IN**; [wind roof rain pines mill hills]; uryyb, jbeyq
// expect: [ann=33 bo=866.93 cy=15.15]; [3 9]; true
// expect: 7129/3780; 75025
// expect: inn>mill>keep>port; port>keep>mill>inn>ford>wood>cave; nil; 3
// expect: 5; 10: division by zero; 10: no nil + number; 13: 0 is out of range; 210; [number function {day:1440}]; uncaught line 19: <fn calculate> takes 1, not 0
