// A linter for a small language like JavaScript: a lexer, a parser, scope analysis, rules and a report.
// Each round lints one file. ../stretchables.js says how `Rounds` and the expected output work.

class Chars {
  static isDigit(c) { c != "" && "0123456789".contains(c) }
  static isSpace(c) { c == " " || c == "\t" || c == "\r" }
  static isLower(c) { between(c, 97, 122) }
  static isUpper(c) { between(c, 65, 90) }
  static isNameStart(c) { isLower(c) || isUpper(c) || c == "_" }
  static isNamePart(c) { isNameStart(c) || isDigit(c) }

  static between(c, low, high) {
    if (c == "") return false
    var code = c.codePoints[0]
    return code >= low && code <= high
  }

  static upper(c) { isLower(c) ? String.fromCodePoint(c.codePoints[0] - 32) : c }
}

class Text {
  static padRight(text, width) { text.count >= width ? text : text + " " * (width - text.count) }
  static padLeft(text, width) { text.count >= width ? text : " " * (width - text.count) + text }
  static plural(count, word) { count == 1 ? "1 %(word)" : "%(count) %(word)s" }

  static camelCase(name) {
    var parts = name.split("_").where {|part| !part.isEmpty }.toList
    var rest = parts.skip(1).map {|part| Chars.upper(part[0]) + part[1..-1] }
    return parts[0] + rest.join()
  }

  static distance(a, b) {
    var previous = (0..b.count).toList
    for (i in 0...a.count) {
      var row = [i + 1]
      for (j in 0...b.count) {
        var change = previous[j] + (a[i] == b[j] ? 0 : 1)
        row.add(change.min(row[j] + 1).min(previous[j + 1] + 1))
      }
      previous = row
    }
    return previous[-1]
  }
}

class Token {
  construct new(kind, text, line, column) {
    _kind = kind
    _text = text
    _line = line
    _column = column
  }

  kind { _kind }
  text { _text }
  line { _line }
  column { _column }
  toString { _kind == "end" ? "the end of the file" : "'%(_text)'" }
}

var Keywords = {}
for (word in "let const function return if else while for of break continue true false null".split(" ")) {
  Keywords[word] = true
}
var LongOperators = ["==", "!=", "<=", ">=", "&&", "||", "+=", "-="]

class Lexer {
  construct new(source) {
    _source = source
    _length = source.bytes.count
    _position = 0
    _line = 1
    _lineStart = 0
    _tokens = []
    _comments = []
  }

  comments { _comments }
  atEnd { _position >= _length }
  peek { atEnd ? "" : _source[_position] }
  peekNext { _position + 1 >= _length ? "" : _source[_position + 1] }

  advance() {
    var c = _source[_position]
    _position = _position + 1
    return c
  }

  tokenize() {
    while (!atEnd) {
      _start = _position
      var c = advance()
      if (c == "\n") {
        _line = _line + 1
        _lineStart = _position
      } else if (Chars.isSpace(c)) {
        continue
      } else if (c == "/" && peek == "/") {
        comment()
      } else if (Chars.isNameStart(c)) {
        name()
      } else if (Chars.isDigit(c)) {
        number()
      } else if (c == "\"" || c == "'") {
        string(c)
      } else {
        operator(c)
      }
    }
    _tokens.add(Token.new("end", "", _line, 1))
    return _tokens
  }

  token(kind) { Token.new(kind, _source[_start..._position], _line, _start - _lineStart + 1) }

  comment() {
    while (!atEnd && peek != "\n") advance()
    _comments.add(token("comment"))
  }

  name() {
    while (Chars.isNamePart(peek)) advance()
    _tokens.add(token(Keywords.containsKey(_source[_start..._position]) ? "keyword" : "name"))
  }

  number() {
    while (Chars.isDigit(peek)) advance()
    if (peek == "." && Chars.isDigit(peekNext)) {
      advance()
      while (Chars.isDigit(peek)) advance()
    }
    _tokens.add(token("number"))
  }

  string(quote) {
    while (peek != quote) {
      if (atEnd || peek == "\n") Fiber.abort(Problem.new("syntax", token("string"), "The string never ends."))
      if (advance() == "\\") advance()
    }
    advance()
    _tokens.add(token("string"))
  }

  operator(c) {
    if (LongOperators.contains(c + peek)) advance()
    _tokens.add(token("operator"))
  }
}

class Node {
  construct new(token) {
    _token = token
  }

  token { _token }
  line { _token.line }
  column { _token.column }
  parent { _parent }
  parent=(node) { _parent = node }
  children { [] }
  isConstant { false }
  isPure { children.all {|child| child.isPure } }
  isLoop { false }
  exits { false }

  enclosing(test) {
    var node = _parent
    while (node != null && !test.call(node)) node = node.parent
    return node
  }
}

class Literal is Node {
  construct new(token) {
    super(token)
  }

  isConstant { true }
  isNumber { token.kind == "number" }
  isString { token.kind == "string" }
  isBoolean { token.text == "true" || token.text == "false" }
  toString { token.text }
}

class Name is Node {
  construct new(token) {
    super(token)
  }

  name { token.text }
  toString { name }
}

class ArrayLiteral is Node {
  construct new(token, items) {
    super(token)
    _items = items
  }

  children { _items }
  toString { "[%(_items.join(", "))]" }
}

class ObjectLiteral is Node {
  construct new(token, keys, values) {
    super(token)
    _keys = keys
    _values = values
  }

  keys { _keys }
  children { _values }
  toString { "{" + (0..._keys.count).map {|i| "%(_keys[i].text): %(_values[i])" }.join(", ") + "}" }
}

class Unary is Node {
  construct new(token, operand) {
    super(token)
    _operand = operand
  }

  operator { token.text }
  children { [_operand] }
  isConstant { _operand.isConstant }
  toString { "%(operator)%(_operand)" }
}

class Binary is Node {
  construct new(token, left, right) {
    super(token)
    _left = left
    _right = right
  }

  operator { token.text }
  left { _left }
  right { _right }
  children { [_left, _right] }
  isConstant { _left.isConstant && _right.isConstant }
  isComparison { ["==", "!=", "<", ">", "<=", ">="].contains(operator) }
  isLogical { operator == "&&" || operator == "||" }
  toString { "(%(_left) %(operator) %(_right))" }
}

class Assignment is Node {
  construct new(token, target, value) {
    super(token)
    _target = target
    _value = value
  }

  target { _target }
  value { _value }
  children { [_value, _target] }
  isPure { false }
  toString { "%(_target) %(token.text) %(_value)" }
}

class Call is Node {
  construct new(token, callee, arguments) {
    super(token)
    _callee = callee
    _arguments = arguments
  }

  callee { _callee }
  arguments { _arguments }
  children { [_callee] + _arguments }
  isPure { false }
  toString { "%(_callee)(%(_arguments.join(", ")))" }
}

class Member is Node {
  construct new(token, object) {
    super(token)
    _object = object
  }

  children { [_object] }
  toString { "%(_object).%(token.text)" }
}

class Index is Node {
  construct new(token, object, index) {
    super(token)
    _object = object
    _index = index
  }

  children { [_object, _index] }
  toString { "%(_object)[%(_index)]" }
}

class Function is Node {
  construct new(token, name, parameters, body) {
    super(token)
    _name = name
    _parameters = parameters
    _body = body
  }

  name { _name }
  parameters { _parameters }
  body { _body }
  children { [_body] }
  title { _name == null ? "This function" : "'%(_name.text)'" }
  toString { "function@%(line)" }
}

class Declaration is Node {
  construct new(token, name, value) {
    super(token)
    _name = name
    _value = value
  }

  name { _name }
  children { _value == null ? [] : [_value] }
  toString { "%(token.text) %(_name.text) = %(_value)" }
}

class Block is Node {
  construct new(token, statements, lastLine) {
    super(token)
    _statements = statements
    _lastLine = lastLine
  }

  lastLine { _lastLine }
  children { _statements }
  exits { _statements.any {|statement| statement.exits } }
  toString { "{%(_statements.join("; "))}" }
}

class If is Node {
  construct new(token, condition, then, otherwise) {
    super(token)
    _condition = condition
    _then = then
    _otherwise = otherwise
  }

  condition { _condition }
  then { _then }
  otherwise { _otherwise }
  children { _otherwise == null ? [_condition, _then] : [_condition, _then, _otherwise] }
  exits { _otherwise != null && _then.exits && _otherwise.exits }
  toString { "if %(_condition) %(_then) else %(_otherwise)" }
}

class While is Node {
  construct new(token, condition, body) {
    super(token)
    _condition = condition
    _body = body
  }

  condition { _condition }
  children { [_condition, _body] }
  isLoop { true }
  toString { "while %(_condition) %(_body)" }
}

class ForOf is Node {
  construct new(token, name, sequence, body) {
    super(token)
    _name = name
    _sequence = sequence
    _body = body
  }

  name { _name }
  children { [_sequence, _body] }
  isLoop { true }
  toString { "for %(_name.text) of %(_sequence) %(_body)" }
}

class Jump is Node {
  construct new(token, value) {
    super(token)
    _value = value
  }

  isReturn { token.text == "return" }
  value { _value }
  children { _value == null ? [] : [_value] }
  exits { true }
  toString { "%(token.text) %(_value)" }
}

var Precedence = {
  "||": 1, "&&": 2, "==": 3, "!=": 3, "<": 4, ">": 4, "<=": 4, ">=": 4, "+": 5, "-": 5, "*": 6, "/": 6, "\%": 6
}

class Parser {
  construct new(tokens) {
    _tokens = tokens
    _index = 0
  }

  current { _tokens[_index] }
  previous { _tokens[_index - 1] }
  check(text) { current.text == text }

  advance() {
    if (current.kind != "end") _index = _index + 1
    return previous
  }

  match(text) {
    if (!check(text)) return false
    advance()
    return true
  }

  fail(wanted) { Fiber.abort(Problem.new("syntax", current, "Expected %(wanted) but found %(current).")) }
  expect(text) { check(text) ? advance() : fail("'%(text)'") }
  expectName() { current.kind == "name" ? advance() : fail("a name") }

  separated(closer, parse) {
    var items = []
    while (!check(closer)) {
      items.add(parse.call())
      if (!match(",")) break
    }
    expect(closer)
    return items
  }

  program() {
    var first = current
    var statements = []
    while (current.kind != "end") statements.add(statement())
    return Block.new(first, statements, current.line)
  }

  statement() {
    if (check("{")) return block()
    if (match("function")) return function(previous, expectName())
    if (match("if")) return ifStatement()
    if (match("while")) return While.new(previous, condition(), statement())
    if (match("for")) return forStatement()
    var node = simpleStatement()
    expect(";")
    return node
  }

  simpleStatement() {
    if (match("let") || match("const")) return Declaration.new(previous, expectName(), match("=") ? expression() : null)
    if (match("return")) return Jump.new(previous, check(";") ? null : expression())
    if (match("break") || match("continue")) return Jump.new(previous, null)
    return expression()
  }

  block() {
    var brace = expect("{")
    var statements = []
    while (!match("}")) statements.add(statement())
    return Block.new(brace, statements, previous.line)
  }

  function(keyword, name) {
    expect("(")
    var parameters = separated(")") { expectName() }
    return Function.new(keyword, name, parameters, block())
  }

  condition() {
    expect("(")
    var node = expression()
    expect(")")
    return node
  }

  ifStatement() { If.new(previous, condition(), statement(), match("else") ? statement() : null) }

  forStatement() {
    var keyword = previous
    expect("(")
    expect("const")
    var name = expectName()
    expect("of")
    var sequence = expression()
    expect(")")
    return ForOf.new(keyword, name, sequence, statement())
  }

  expression() {
    var left = binary(1)
    if (match("=") || match("+=") || match("-=")) return Assignment.new(previous, left, expression())
    return left
  }

  binary(lowest) {
    var left = unary()
    while (true) {
      var precedence = Precedence[current.text]
      if (precedence == null || precedence < lowest) return left
      left = Binary.new(advance(), left, binary(precedence + 1))
    }
  }

  unary() { match("!") || match("-") ? Unary.new(previous, unary()) : postfix(primary()) }

  postfix(node) {
    while (true) {
      if (match("(")) {
        node = Call.new(node.token, node, separated(")") { expression() })
      } else if (match(".")) {
        node = Member.new(expectName(), node)
      } else if (match("[")) {
        node = Index.new(previous, node, expression())
        expect("]")
      } else {
        return node
      }
    }
  }

  primary() {
    if (current.kind == "name") return Name.new(advance())
    if (current.kind == "number" || current.kind == "string") return Literal.new(advance())
    if (match("true") || match("false") || match("null")) return Literal.new(previous)
    if (match("function")) return function(previous, null)
    if (match("[")) return ArrayLiteral.new(previous, separated("]") { expression() })
    if (match("{")) return object()
    if (check("(")) return condition()
    fail("an expression")
  }

  object() {
    var brace = previous
    var keys = []
    var values = separated("}") {
      keys.add(expectName())
      expect(":")
      return expression()
    }
    return ObjectLiteral.new(brace, keys, values)
  }
}

class Variable {
  construct new(token, kind, node, shadowed) {
    _token = token
    _kind = kind
    _node = node
    _shadowed = shadowed
    _reads = 0
    _writes = []
  }

  token { _token }
  name { _token.text }
  kind { _kind }
  node { _node }
  shadowed { _shadowed }
  reads { _reads }
  writes { _writes }
  read() { _reads = _reads + 1 }
}

class Scope {
  construct new(outer) {
    _outer = outer
    _variables = {}
  }

  outer { _outer }

  find(name) {
    var variable = _variables[name]
    if (variable != null || _outer == null) return variable
    return _outer.find(name)
  }

  add(variable) { _variables[variable.name] = variable }
  names { _variables.keys.toList + (_outer == null ? [] : _outer.names) }
}

var Globals = ["console", "Math", "JSON", "exports", "fetch"]

// Links each node to its parent, and each name to its variable.
class Resolver {
  construct new() {
    _variables = []
    _unknown = []
    _calls = []
  }

  variables { _variables }
  unknown { _unknown }
  calls { _calls }

  declare(token, kind, node) {
    var variable = Variable.new(token, kind, node, _scope.find(token.text))
    _scope.add(variable)
    _variables.add(variable)
  }

  scoped(action) {
    _scope = Scope.new(_scope)
    action.call()
    _scope = _scope.outer
  }

  resolveChildren(node) {
    for (child in node.children) {
      child.parent = node
      resolve(child)
    }
  }

  resolve(node) {
    if (node is Name) {
      resolveName(node)
    } else if (node is Block) {
      scoped {
        for (each in node.children) {
          if (each is Function && each.name != null) declare(each.name, "function", each)
        }
        resolveChildren(node)
      }
    } else if (node is Function) {
      scoped {
        node.parameters.each {|parameter| declare(parameter, "parameter", node) }
        resolveChildren(node)
      }
    } else if (node is ForOf) {
      scoped {
        declare(node.name, "const", node)
        resolveChildren(node)
      }
    } else {
      resolveChildren(node)
      if (node is Declaration) declare(node.name, node.token.text, node)
    }
  }

  resolveName(node) {
    var variable = _scope.find(node.name)
    var parent = node.parent
    if (variable == null) {
      if (!Globals.contains(node.name)) _unknown.add([node, _scope.names])
    } else if (parent is Assignment && parent.target == node) {
      variable.writes.add(node)
    } else {
      variable.read()
      if (parent is Call && parent.callee == node && variable.kind == "function") _calls.add([parent, variable.node])
    }
  }
}

class Problem {
  construct new(rule, place, message) {
    _rule = rule
    _line = place.line
    _column = place.column
    _message = message
  }

  rule { _rule }
  line { _line }
  column { _column }
  message { _message }
  order { _order }
  order=(value) { _order = value }
  isError { ["syntax", "undefined", "const-assign", "arity", "stray-jump", "duplicate-key"].contains(_rule) }

  <(other) {
    if (_line != other.line) return _line < other.line
    if (_column != other.column) return _column < other.column
    return _order < other.order
  }
}

class Rule {
  construct new(name) {
    _name = name
  }

  // The classes of node that `visit` wants.
  interests { [] }
  start(file) { _file = file }
  file { _file }
  finish() {}
  report(place, message) { _file.report(Problem.new(_name, place, message)) }
}

class UnusedRule is Rule {
  construct new() { super("unused") }

  finish() {
    for (variable in file.variables.where {|each| each.reads == 0 && !each.name.startsWith("_") }) {
      var how = variable.writes.isEmpty ? "is never used" : "is assigned but never read"
      report(variable.token, "The %(variable.kind) '%(variable.name)' %(how).")
    }
  }
}

class UndefinedRule is Rule {
  construct new() { super("undefined") }

  finish() {
    for (pair in file.resolver.unknown) {
      var name = pair[0].name
      var similar = pair[1].where {|each| (each.count - name.count).abs < 2 && each[0] == name[0] }
      var near = similar.where {|each| Text.distance(each, name) <= 2 }.toList
      report(pair[0], "'%(name)' is not defined." + (near.isEmpty ? "" : " Did you mean '%(near[0])'?"))
    }
  }
}

class ShadowRule is Rule {
  construct new() { super("shadow") }

  finish() {
    for (variable in file.variables) {
      if (variable.shadowed == null) continue
      report(variable.token, "'%(variable.name)' hides the one on line %(variable.shadowed.token.line).")
    }
  }
}

class PreferConstRule is Rule {
  construct new() { super("prefer-const") }

  finish() {
    file.variables.where {|each| each.kind == "let" && each.writes.isEmpty }.each {|variable|
      report(variable.token, "'%(variable.name)' never changes: use const.")
    }
  }
}

class ConstAssignRule is Rule {
  construct new() { super("const-assign") }

  finish() {
    for (variable in file.variables) {
      if (variable.kind != "const" && variable.kind != "function") continue
      for (write in variable.writes) report(write, "'%(variable.name)' cannot be assigned.")
    }
  }
}

class NamingRule is Rule {
  construct new() { super("naming") }

  finish() {
    for (variable in file.variables) {
      var name = variable.name
      if (name.indexOf("_") > 0 && name.any {|c| Chars.isLower(c) }) {
        report(variable.token, "Write '%(name)' as '%(Text.camelCase(name))'.")
      }
    }
  }
}

class ArityRule is Rule {
  construct new() { super("arity") }

  finish() {
    for (pair in file.resolver.calls) {
      var given = pair[0].arguments.count
      var wanted = pair[1].parameters.count
      if (given != wanted) report(pair[0], "%(pair[1].title) takes %(Text.plural(wanted, "argument")), not %(given).")
    }
  }
}

class UnreachableRule is Rule {
  construct new() { super("unreachable") }
  interests { [Block] }

  visit(block) {
    var hasLeft = false
    for (statement in block.children) {
      if (hasLeft && !(statement is Function)) return report(statement, "This never runs.")
      if (statement.exits) hasLeft = true
    }
  }
}

class BlockRule is Rule {
  construct new() { super("block") }
  interests { [Block] }

  visit(block) {
    if (block.children.isEmpty && !file.hasCommentBetween(block.line, block.lastLine)) {
      report(block, "The block is empty.")
    }
    for (statement in block.children) {
      var isValue = statement is Binary || statement is Name || statement is Member || statement is Literal
      if (isValue && statement.isPure) report(statement, "%(statement) has no effect.")
    }
  }
}

class ConditionRule is Rule {
  construct new() { super("condition") }
  interests { [If, While] }

  visit(node) {
    var condition = node.condition
    if (condition is Assignment) report(condition, "Did you mean '=='?")
    var isEndless = node is While && condition.toString == "true"
    if (condition.isConstant && !isEndless) report(condition, "The condition %(condition) never changes.")
  }
}

class ComparisonRule is Rule {
  construct new() { super("comparison") }
  interests { [Binary] }

  visit(node) {
    if (!node.isComparison) return
    if (node.left.isPure && node.left.toString == node.right.toString) {
      report(node, "Both sides are %(node.left).")
    } else if (node.right is Literal && node.right.isBoolean) {
      report(node, "There is no need to compare with %(node.right).")
    } else if (node.left.isConstant && !node.right.isConstant) {
      report(node, "Put %(node.left) on the right.")
    }
  }
}

class BranchRule is Rule {
  construct new() { super("branches") }
  interests { [If] }

  visit(node) {
    if (node.otherwise == null) return
    if (node.then.toString == node.otherwise.toString) return report(node, "Both branches do the same.")
    if (node.then.exits && !(node.otherwise is If)) report(node.otherwise, "The else is not needed.")
    var next = node.otherwise
    while (next is If) {
      if (next.condition.toString == node.condition.toString) report(next, "Line %(node.line) has tested this.")
      next = next.otherwise
    }
  }
}

class DuplicateKeyRule is Rule {
  construct new() { super("duplicate-key") }
  interests { [ObjectLiteral] }

  visit(object) {
    var seen = {}
    for (key in object.keys) {
      if (seen.containsKey(key.text)) report(key, "The key %(key) is repeated.")
      seen[key.text] = key
    }
  }
}

class LiteralRule is Rule {
  construct new(allowed) {
    super("literal")
    _allowed = allowed
  }

  interests { [Literal] }

  visit(literal) {
    var text = literal.token.text
    if (literal.isString && text.startsWith("'") && !text.contains("\"")) {
      report(literal, "Write %(text.replace("'", "\"")).")
    } else if (literal.isNumber && literal.parent is Binary && !_allowed.contains(Num.fromString(text))) {
      report(literal, "Give %(text) a name.")
    }
  }
}

class JumpRule is Rule {
  construct new() { super("stray-jump") }
  interests { [Jump] }

  visit(jump) {
    var target = jump.enclosing {|node| node is Function || (!jump.isReturn && node.isLoop) }
    if (target == null || (!jump.isReturn && !target.isLoop)) report(jump, "%(jump.token) has nothing to leave.")
  }
}

class ReturnRule is Rule {
  construct new() { super("returns") }
  interests { [Function] }

  collect(node, returns) {
    if (node is Jump && node.isReturn) returns.add(node)
    for (child in node.children) {
      if (!(child is Function)) collect(child, returns)
    }
    return returns
  }

  visit(function) {
    var returns = collect(function.body, [])
    var withValue = returns.count {|each| each.value != null }
    if (withValue > 0 && (withValue < returns.count || !function.body.exits)) {
      report(function, "%(function.title) returns a value only sometimes.")
    }
  }
}

class ComplexityRule is Rule {
  construct new(limits) {
    super("complexity")
    _limits = limits
  }

  interests { [Function] }

  paths(node) {
    if (node is Function) return 0
    var own = node is If || node.isLoop || (node is Binary && node.isLogical) ? 1 : 0
    return node.children.reduce(own) {|sum, child| sum + paths(child) }
  }

  depth(node) {
    var deepest = 0
    for (child in node.children) deepest = deepest.max(depth(child))
    return node is Block ? deepest + 1 : deepest
  }

  visit(function) {
    var figures = {
      "paths": paths(function.body) + 1,
      "levels": depth(function.body),
      "parameters": function.parameters.count,
      "lines": function.body.lastLine - function.line + 1
    }
    for (name in ["paths", "levels", "parameters", "lines"]) {
      if (figures[name] > _limits[name]) report(function, "%(function.title) has %(figures[name]) %(name).")
    }
  }
}

class LayoutRule is Rule {
  construct new(width) {
    super("layout")
    _width = width
  }

  finish() {
    var number = 0
    for (line in file.lines) {
      number = number + 1
      var indent = line.count - line.trimStart().count
      if (indent % 2 == 1) report(Token.new("line", line, number, 1), "The indent is odd.")
      if (line.count > _width) report(Token.new("line", line, number, _width), "The line has %(line.count) columns.")
    }
    for (comment in file.comments) {
      if (!comment.text.startsWith("// ")) report(comment, "Put a space after the slashes.")
      if (comment.text.contains("HACK")) report(comment, "Left over: %(comment.text[2..-1].trim())")
    }
  }
}

class File {
  construct new(name, source) {
    _name = name
    _source = source
    _problems = []
    _comments = []
    _silenced = {}
    _resolver = Resolver.new()
  }

  name { _name }
  lines { _lines || (_lines = _source.split("\n")) }
  comments { _comments }
  resolver { _resolver }
  variables { _resolver.variables }
  problems { _problems }
  hasCommentBetween(first, last) { _comments.any {|comment| comment.line >= first && comment.line <= last } }

  parse() {
    var lexer = Lexer.new(_source)
    var tree = Parser.new(lexer.tokenize()).program()
    _comments = lexer.comments
    for (comment in _comments.where {|each| each.text.startsWith("// allow ") }) {
      _silenced[comment.line] = comment.text[9..-1].split(",").map {|rule| rule.trim() }.toList
    }
    _resolver.resolve(tree)
    return tree
  }

  report(problem) {
    problem.order = _problems.count
    var silenced = _silenced[problem.line]
    if (silenced == null || !silenced.contains(problem.rule)) _problems.add(problem)
  }
}

class Linter {
  construct new(rules) {
    _rules = rules
    _listeners = {}
    for (rule in rules) {
      for (kind in rule.interests) _listeners[kind.name] = (_listeners[kind.name] || []) + [rule]
    }
  }

  walk(node) {
    var listeners = _listeners[node.type.name]
    if (listeners) listeners.each {|rule| rule.visit(node) }
    for (child in node.children) walk(child)
  }

  lint(file) {
    var parsing = Fiber.new { file.parse() }
    var tree = parsing.try()
    if (parsing.error != null) {
      if (!(parsing.error is Problem)) Fiber.abort(parsing.error)
      return file.report(parsing.error)
    }
    for (rule in _rules) rule.start(file)
    walk(tree)
    for (rule in _rules) rule.finish()
  }
}

class Report {
  construct new(file) {
    _file = file
    _problems = file.problems.sort {|a, b| a < b }
  }

  row(problem) {
    var place = Text.padLeft("%(problem.line):%(problem.column)", 6)
    var severity = Text.padRight(problem.isError ? "error" : "warning", 8)
    return "%(place) %(severity)%(problem.message) (%(problem.rule))"
  }

  checksum {
    var sum = 0
    for (problem in _problems) {
      for (byte in row(problem).bytes) sum = (sum * 31 + byte) % 1000003
    }
    return sum
  }

  toString {
    var errors = _problems.count {|problem| problem.isError }
    var warnings = _problems.count - errors
    return "%(_file.name): %(Text.plural(errors, "error")), %(Text.plural(warnings, "warning")), %(checksum)"
  }
}

var Samples = [
  ["cart", """
// Prices in a shopping cart.
const TAX_RATE = 0.2;
let discounts = { student: 10, senior: 15, staff: 30, student: 12 };

function line_total(item, currency) {
  let price = item.price * item.quantity;
  if (item.onSale == true) {
    price = price * 0.9;
  }
  return price;
}

function total(cart, customer) {
  const sum = 0;
  for (const item of cart.items) {
    sum += line_total(item);
  }
  if (discounts[customer.kind]) {
    return sum - sum * discounts[custmer.kind] / 100; // allow literal
  } else {
    return sum * (1 + TAX_RATE);
  }
  console.log('done');
}

exports.total = total;
"""],
  ["maze", """
//Finds the way out of a maze.
const steps = [[0, 1], [1, 0], [0, -1], [-1, 0]];

function solve(grid, startX, startY, goalX, goalY) {
  let queue = [{ x: startX, y: startY, length: 0 }];
  const seen = {};
  while (0 < queue.length) {
    const here = queue.shift();
    if (here.x == goalX && here.y == here.y) return here.length;
    for (const step of steps) {
      const x = here.x + step[0];
      const y = here.y + step[1];
      if (grid[y] && grid[y][x] != "#") {
        if (!seen[x + "," + y]) {
           seen[x + "," + y] = true;
          queue.push({ x: x, y: y, length: here.length + 1, previous: here, step: step });
        }
      }
    }
  }
}

exports.solve = function (grid) { return solve(grid, 0, 0, grid.length - 1, grid.length - 1); };
"""],
  ["client", """
let retries = 3;
let last_error;

function describe(status) {
  if (status == 404) return 'missing';
  else if (status >= 500) return "broken";
  else if (status == 404) return "gone";
  return;
}

function load(url, done) {
  // HACK: the server sends errors as text.
  fetch(url).then(function (response) {
    const url = response.url;
    if (retries = 0) { break; }
    if (response.ok) { done(JSON.parse(response.body)); } else { done(JSON.parse(response.body)); }
    last_error = describe(respons.status, url);
    response.close;
  }, function (_error) {});
  if (1 > 2) { console.log("never"); }
}

exports.load = load;
"""],
  ["events", """
function emitter() {
  const handlers = {};
  let count = 0;
  function on(name, handler) {
    if (!handlers[name]) handlers[name] = [];
    handlers[name].push(handler);
    count += 1;
  }
  function emit(name, payload) {
    for (const handler of handlers[name] || []) {
      if (handler(payload) == false) { break; }
    }
  }
  function clear() {
    // Nothing holds on to the handlers.
  }
  return { on: on, emit: emit, size: function () { return count; } };
}

const bus = emitter();
bus.on("tick", function (time) { console.log(Math.floor(time / 1000) % 60); });
while (true) { bus.emit("tick", clock()); }
"""],
  ["unfinished", """
function median(values) {
  const sorted = values.slice().sort(function (a, b) { return a - b; });
  const middle = Math.floor(sorted.length / 2);
  if (sorted.length % 2 == 1) return sorted[middle];
  return (sorted[middle - 1] + sorted[middle] / 2;
}
"""]
]

var linter = Linter.new([
  UnusedRule.new(), UndefinedRule.new(), ShadowRule.new(), PreferConstRule.new(), ConstAssignRule.new(),
  NamingRule.new(), ArityRule.new(), UnreachableRule.new(), BlockRule.new(), ConditionRule.new(),
  ComparisonRule.new(), BranchRule.new(), DuplicateKeyRule.new(), LiteralRule.new([0, 1, 2]), JumpRule.new(),
  ReturnRule.new(), ComplexityRule.new({"paths": 6, "levels": 4, "parameters": 4, "lines": 16}), LayoutRule.new(80)
])

for (round in 0...Rounds) {
  var sample = Samples[round % Samples.count]
  var file = File.new(sample[0], sample[1])
  linter.lint(file)
  System.print(Report.new(file))
}
// expect: cart: 4 errors, 8 warnings, 195847
// expect: maze: 0 errors, 13 warnings, 946619
// expect: client: 3 errors, 17 warnings, 307273
// expect: events: 1 error, 5 warnings, 714800
// expect: unfinished: 1 error, 0 warnings, 993601
