// A JSON library, used to write, read back and query a set of orders.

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

var Keywords = {"true": true, "false": false, "null": null}
var Unescaped = {"\"": "\"", "\\": "\\", "/": "/", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t"}
var Escaped = {"\"": "\\\"", "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}

class Scanner {
  construct new(text) {
    _text = text
    _bytes = text.bytes
    _end = _bytes.count
    _position = 0
    _line = 1
  }

  fail(message) { Fiber.abort("Line %(_line): %(message)") }

  isAtEnd { _position >= _end }
  peek { isAtEnd ? -1 : _bytes[_position] }

  static isDigit(byte) { byte >= 48 && byte <= 57 }
  static isLetter(byte) { byte >= 97 && byte <= 122 }

  advance() {
    if (isAtEnd) fail("unexpected end.")
    var character = _text[_position]
    _position = _position + character.bytes.count
    return character
  }

  match(character) {
    if (isAtEnd || _text[_position] != character) return false
    _position = _position + 1
    return true
  }

  next() {
    skipSpace()
    if (isAtEnd) return token("end", null)
    if (Scanner.isDigit(peek) || peek == 45) return token("value", number())
    if (Scanner.isLetter(peek)) return token("value", keyword())

    var character = advance()
    if (character == "\"") return token("string", string())
    if ("{}[]:,".contains(character)) return token(character, null)
    fail("unexpected '%(character)'.")
  }

  token(kind, value) { Token.new(kind, value, _line) }

  skipSpace() {
    while (true) {
      var byte = peek
      if (byte == 10) {
        _line = _line + 1
      } else if (byte != 32 && byte != 9 && byte != 13) {
        return
      }
      _position = _position + 1
    }
  }

  digits() {
    if (!Scanner.isDigit(peek)) fail("expected a digit.")
    while (Scanner.isDigit(peek)) _position = _position + 1
  }

  number() {
    var start = _position
    match("-")
    digits()
    if (match(".")) digits()
    if (match("e") || match("E")) {
      if (!match("+")) match("-")
      digits()
    }
    return Num.fromString(_text[start..._position])
  }

  keyword() {
    var start = _position
    while (Scanner.isLetter(peek)) _position = _position + 1
    var word = _text[start..._position]
    if (!Keywords.containsKey(word)) fail("unknown word '%(word)'.")
    return Keywords[word]
  }

  string() {
    var result = ""
    while (true) {
      var character = advance()
      if (character == "\"") return result
      result = result + (character == "\\" ? escape() : character)
    }
  }

  escape() {
    var letter = advance()
    if (letter != "u") return Unescaped[letter] || fail("unknown escape '%(letter)'.")

    var codePoint = 0
    for (i in 1..4) {
      var digit = "0123456789abcdef".indexOf(advance())
      if (digit < 0) fail("expected a hexadecimal digit.")
      codePoint = codePoint * 16 + digit
    }
    return String.fromCodePoint(codePoint)
  }
}

class Parser {
  construct new(text) {
    _scanner = Scanner.new(text)
    _current = _scanner.next()
  }

  parse() {
    var result = value()
    expect("end")
    return result
  }

  advance() {
    var token = _current
    _current = _scanner.next()
    return token
  }

  match(kind) {
    if (_current.kind != kind) return false
    advance()
    return true
  }

  expect(kind) {
    if (_current.kind != kind) Fiber.abort("Line %(_current.line): expected %(kind) but found %(_current.kind).")
    return advance().value
  }

  value() {
    if (match("{")) return object()
    if (match("[")) return array()
    return expect(_current.kind == "string" ? "string" : "value")
  }

  object() {
    var members = {}
    if (match("}")) return members
    while (true) {
      var key = expect("string")
      expect(":")
      members[key] = value()
      if (!match(",")) break
    }
    expect("}")
    return members
  }

  array() {
    var elements = []
    if (match("]")) return elements
    while (true) {
      elements.add(value())
      if (!match(",")) break
    }
    expect("]")
    return elements
  }
}

class Writer {
  construct new(indent) {
    _indent = indent
    _depth = 0
    _parts = []
  }

  toString { _parts.join() }

  write(value) {
    if (value is String) {
      string(value)
    } else if (value is List) {
      group("[", value, "]") {|element| write(element) }
    } else if (value is Map) {
      group("{", value, "}") {|member|
        string(member.key)
        _parts.add(": ")
        write(member.value)
      }
    } else {
      _parts.add(value.toString)
    }
    return this
  }

  string(text) {
    if (text.any {|character| Escaped.containsKey(character) }) {
      text = text.map {|character| Escaped[character] || character }.join()
    }
    _parts.add("\"%(text)\"")
  }

  group(open, items, close, writeItem) {
    _parts.add(open)
    _depth = _depth + 1
    var isFirst = true
    for (item in items) {
      if (!isFirst) _parts.add(",")
      isFirst = false
      newline()
      writeItem.call(item)
    }
    _depth = _depth - 1
    if (!isFirst) newline()
    _parts.add(close)
  }

  newline() {
    if (_indent != "") _parts.add("\n" + _indent * _depth)
  }
}

class Json {
  static parse(text) { Parser.new(text).parse() }
  static stringify(value) { stringify(value, "") }
  static stringify(value, indent) { Writer.new(indent).write(value).toString }

  static equal(a, b) {
    if (a is List) return b is List && a.count == b.count && (0...a.count).all {|i| equal(a[i], b[i]) }
    if (a is Map) return b is Map && a.count == b.count && a.keys.all {|key| equal(a[key], b[key]) }
    return a == b
  }
}

var names = ["Ada", "Björn", "Chidi", "Dolores \"Lola\"", "Émile", "Farah", "Goro"]
var products = ["kettle", "desk lamp", "notebook", "bicycle pump", "teapot"]

var orders = []
for (id in 1..450) {
  var items = (0..id % 4).map {|i|
    return {"product": products[(id + i) % 5], "quantity": 1 + id * i % 6, "price": (id * 37 + i) % 400 / 4}
  }
  orders.add({
    "id": id,
    "customer": {"name": names[id % 7], "address": "%(id % 90) Mill Road\nFlat %(id % 11)", "member": id % 3 == 0},
    "items": items.toList,
    "position": [id / 8 - 30, -id / 16],
    "note": id % 5 == 0 ? "Leave it with a neighbour." : null
  })
}

// The orders travel in pages of three, as a web service might send them.
var size = 0
var intact = 0
var spent = {}
for (page in 0...(orders.count / 3)) {
  var sent = orders[(page * 3)...(page * 3 + 3)]
  var text = Json.stringify(sent, "  ")
  var received = Json.parse(text)
  size = size + text.bytes.count
  if (Json.equal(sent, received)) intact = intact + 1

  for (order in Json.parse(Json.stringify(received))) {
    var name = order["customer"]["name"]
    for (item in order["items"]) spent[name] = (spent[name] || 0) + item["quantity"] * item["price"]
  }
}
System.print("%(size) %(intact)") // expect: 208521 150
System.print(names.map {|name| spent[name] }.join(" ")) // expect: 19080 20800.25 20196.75 19094 20114 19509 19773

System.print(Json.parse("[\"caf\\u00e9\", -1.5e2, {}]")) // expect: [café, -150, {}]
System.print(Fiber.new { Json.parse("{\"a\": [1,\n 2}") }.try()) // expect: Line 2: expected ] but found }.
