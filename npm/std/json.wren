// Reads and writes JSON (RFC 8259). This file needs nothing but Wren 0.4.0.
// It is part of wren-wasm, under the MIT licence. Names that end in an underscore are private.

class Json {
  // The value that a JSON text stands for.
  static parse(text) {
    if (!(text is String)) Fiber.abort("Text must be a string.")
    return JsonReader_.new(text).document()
  }

  // A value as JSON, on one line.
  static stringify(value) { JsonWriter_.new("").document(value) }

  // A value as JSON, with each level indented by a number of spaces or by a string.
  static stringify(value, indent) {
    if (indent is Num && indent.isInteger && indent >= 0 && indent <= 10) indent = " " * indent
    if (!(indent is String) || indent.bytes.count > 10 || !indent.bytes.all {|byte| byte == 0x20 || byte == 0x09 }) {
      Fiber.abort("Indent must be a whole number from 0 to 10, or a string of up to 10 spaces and tabs.")
    }
    return JsonWriter_.new(indent).document(value)
  }

  static maxDepth_ { 512 }
}

var PowersOfTen_ = [
  1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22
]

// By byte, whether it is ASCII that a string holds without an escape.
var IsPlain_ = (0..0xff).map {|byte| byte >= 0x20 && byte <= 0x7f && byte != 0x22 && byte != 0x5c }.toList

class JsonText_ {
  // Some Wrens take quadratic time to join a long list, so this joins a few pieces at a time.
  static join(pieces) {
    if (pieces.count <= 64) return pieces.join()
    var groups = []
    var at = 0
    while (at < pieces.count) {
      groups.add(pieces[at...pieces.count.min(at + 64)].join())
      at = at + 64
    }
    return join(groups)
  }

  // The length of the UTF-8 sequence that starts with a byte above 0x7f, or 0 if it is malformed.
  static sequenceLength(bytes, at) {
    var first = bytes[at]
    var length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4
    if (first < 0xc2 || first > 0xf4 || at + length > bytes.count) return 0
    var second = bytes[at + 1]
    if (second < (first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80)) return 0
    if (second > (first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : 0xbf)) return 0
    if (length > 2 && (bytes[at + 2] & 0xc0) != 0x80) return 0
    if (length > 3 && (bytes[at + 3] & 0xc0) != 0x80) return 0
    return length
  }

  static hex(number, width) { (1..width).map {|place| "0123456789abcdef"[(number >> 4 * (width - place)) & 15] }.join() }
}

class JsonReader_ {
  construct new(text) {
    // A NUL is valid nowhere, so every loop stops at this one without testing for the end.
    _text = text + "\0"
    _bytes = _text.bytes
    _start = text.startsWith("\ufeff") ? 3 : 0
    _at = _start
  }

  document() {
    var result = value(0)
    peek()
    if (!isAtEnd) expected("the end of the text")
    return result
  }

  isAtEnd { _at == _bytes.count - 1 }

  // Skips white space, and returns the byte after it.
  peek() {
    var byte = _bytes[_at]
    return byte > 0x20 ? byte : skipSpace()
  }

  skipSpace() {
    var bytes = _bytes
    var at = _at
    var byte = bytes[at]
    while (byte == 0x20 || byte == 0x0a || byte == 0x0d || byte == 0x09) byte = bytes[at = at + 1]
    _at = at
    return byte
  }

  value(depth) {
    var byte = peek()
    if (byte == 0x22) return string() // "
    if (byte <= 0x39 && (byte >= 0x30 || byte == 0x2d)) return number() // 0 to 9, -
    if (byte == 0x7b) return object(depth + 1) // {
    if (byte == 0x5b) return array(depth + 1) // [
    if (byte == 0x74) return word("true", true)
    if (byte == 0x66) return word("false", false)
    if (byte == 0x6e) return word("null", null)
    expected("a value")
  }

  word(spelling, meaning) {
    for (byte in spelling.bytes) {
      if (_bytes[_at] != byte) expected("'%(spelling)'")
      _at = _at + 1
    }
    return meaning
  }

  // Passes an opening bracket, and returns whether anything comes before the closing one.
  open(depth, closing) {
    if (depth > Json.maxDepth_) fail("arrays and objects nest more than %(Json.maxDepth_) deep")
    _at = _at + 1
    if (peek() != closing) return true
    _at = _at + 1
    return false
  }

  // Passes a comma or the closing bracket, and returns whether it was a comma.
  hasMore(closing) {
    var byte = peek()
    if (byte != 0x2c && byte != closing) expected("',' or '%(String.fromByte(closing))'")
    _at = _at + 1
    return byte == 0x2c
  }

  array(depth) {
    var list = []
    var isOpen = open(depth, 0x5d)
    while (isOpen) {
      list.add(value(depth))
      isOpen = hasMore(0x5d)
    }
    return list
  }

  object(depth) {
    var map = {}
    var isOpen = open(depth, 0x7d)
    while (isOpen) {
      if (map.count == 128) return restOfLargeObject(map, depth)
      map[key()] = value(depth)
      isOpen = hasMore(0x7d)
    }
    return map
  }

  // Keys that were written from a map come in the order of its table. Added in that order, they
  // crowd one end of a growing table, which takes quadratic time. So they are added in strides.
  restOfLargeObject(map, depth) {
    var keys = []
    var values = []
    while (keys.isEmpty || hasMore(0x7d)) {
      keys.add(key())
      values.add(value(depth))
    }
    for (first in 0...16) {
      var at = first
      while (at < keys.count) {
        map[keys[at]] = null
        at = at + 16
      }
    }
    for (at in 0...keys.count) map[keys[at]] = values[at]
    return map
  }

  key() {
    if (peek() != 0x22) expected("a key in double quotes")
    var name = string()
    if (peek() != 0x3a) expected("':'")
    _at = _at + 1
    return name
  }

  string() {
    var first = plainPart(_at + 1)
    if (_bytes[_at] != 0x22) return restOfEscapedString(first)
    _at = _at + 1
    return first
  }

  // Reads up to a quote, a backslash or a control character.
  plainPart(start) {
    var bytes = _bytes
    var at = start
    while (true) {
      var byte = bytes[at]
      if (IsPlain_[byte]) {
        at = at + 1
      } else if (byte > 0x7f) {
        var length = JsonText_.sequenceLength(bytes, _at = at)
        if (length == 0) expected("UTF-8")
        at = at + length
      } else {
        _at = at
        return _text[start...at]
      }
    }
  }

  restOfEscapedString(first) {
    var pieces = [first]
    while (_bytes[_at] == 0x5c) {
      pieces.add(escape())
      pieces.add(plainPart(_at))
    }
    if (_bytes[_at] != 0x22) expected(isAtEnd ? "'\"'" : "an escape")
    _at = _at + 1
    return JsonText_.join(pieces)
  }

  escape() {
    var byte = _bytes[_at + 1]
    _at = _at + 2
    if (byte == 0x22 || byte == 0x5c || byte == 0x2f) return String.fromByte(byte) // " \ /
    if (byte == 0x6e) return "\n"
    if (byte == 0x74) return "\t"
    if (byte == 0x72) return "\r"
    if (byte == 0x62) return "\b"
    if (byte == 0x66) return "\f"
    if (byte == 0x75) return String.fromCodePoint(escapedCodePoint())
    _at = _at - 1
    expected("one of \"\\/bfnrtu after the backslash")
  }

  // Half of a surrogate pair, alone, is kept as a code point.
  escapedCodePoint() {
    var high = codeUnit()
    if (high < 0xd800 || high > 0xdbff || _bytes[_at] != 0x5c || _bytes[_at + 1] != 0x75) return high
    _at = _at + 2
    var low = codeUnit()
    if (low >= 0xdc00 && low <= 0xdfff) return 0x10000 + (high - 0xd800) * 0x400 + (low - 0xdc00)
    _at = _at - 6
    return high
  }

  codeUnit() {
    var unit = 0
    for (place in 1..4) {
      var byte = _bytes[_at]
      var letter = byte | 0x20
      var isDigit = byte >= 0x30 && byte <= 0x39
      if (!isDigit && (letter < 0x61 || letter > 0x66)) expected("a hexadecimal digit")
      unit = unit * 16 + (isDigit ? byte - 0x30 : letter - 0x57)
      _at = _at + 1
    }
    return unit
  }

  number() {
    var sign = _bytes[_at] == 0x2d ? -1 : 1
    if (sign < 0) _at = _at + 1
    var start = _at
    var whole = 0
    if (_bytes[start] == 0x30) {
      _at = start + 1
    } else {
      whole = digits(0)
    }
    var point = _at
    var places = 0
    if (_bytes[point] == 0x2e) { // .
      _at = point + 1
      whole = digits(whole)
      places = _at - point - 1
    }
    var end = _at
    var exponent = (_bytes[end] | 0x20) == 0x65 ? exponent() : 0 // e, E
    // Both operands are exact, so the one operation rounds correctly.
    var scale = exponent - places
    if (whole < 9e15 && scale >= -22 && scale <= 22) {
      return sign * (scale > 0 ? whole * PowersOfTen_[scale] : whole / PowersOfTen_[-scale])
    }
    if (end - start + exponent.abs < 300) return sign * Num.fromString(_text[start..._at])
    var magnitude = JsonNumber_.read(_text[start...point] + _text[(end - places)...end], scale)
    if (magnitude) return sign * magnitude
    _at = sign < 0 ? start - 1 : start
    fail("the number is too large")
  }

  exponent() {
    var byte = _bytes[_at + 1]
    _at = _at + (byte == 0x2d || byte == 0x2b ? 2 : 1) // - +
    return byte == 0x2d ? -digits(0) : digits(0)
  }

  // Reads one digit or more onto the end of a whole number.
  digits(whole) {
    var bytes = _bytes
    var at = _at
    var byte = bytes[at]
    if (byte < 0x30 || byte > 0x39) expected("a digit")
    while (byte >= 0x30 && byte <= 0x39) {
      whole = whole * 10 + (byte - 0x30)
      byte = bytes[at = at + 1]
    }
    _at = at
    return whole
  }

  expected(what) { fail("expected %(what) but found %(found)") }

  found {
    if (isAtEnd) return "the end of the text"
    var byte = _bytes[_at]
    if (byte > 0x20 && byte < 0x7f) return "'%(_text[_at])'"
    if (byte > 0x7f && JsonText_.sequenceLength(_bytes, _at) == 0) return "the byte 0x%(JsonText_.hex(byte, 2))"
    var point = _text.codePoints[_at]
    return "U+%(JsonText_.hex(point, point > 0xfffff ? 6 : point > 0xffff ? 5 : 4))"
  }

  fail(problem) {
    var line = 1
    var column = 1
    for (at in _start..._at) {
      var byte = _bytes[at]
      if (byte == 0x0a || byte == 0x0d && _bytes[at + 1] != 0x0a) {
        line = line + 1
        column = 1
      } else if ((byte & 0xc0) != 0x80) {
        column = column + 1
      }
    }
    Fiber.abort("Invalid JSON at line %(line), column %(column): %(problem).")
  }
}

class JsonWriter_ {
  construct new(indent) {
    _indent = indent
    _colon = indent == "" ? ":" : ": "
    // By depth, what comes before a first item, and before each other one.
    _breaks = [indent == "" ? "" : "\n"]
    _commas = [null]
    // The lists, maps and objects that are being written, outermost first.
    _open = []
    _openCount = 0
    _labels = {}
    _chunks = []
    _chunk = ""
  }

  document(value) {
    write(value, 0)
    _chunks.add(_chunk)
    return JsonText_.join(_chunks)
  }

  // Some Wrens copy a string to extend it, so the text is kept in short chunks.
  add(piece) {
    _chunk = _chunk + piece
    if (_chunk.bytes.count > 4000) {
      _chunks.add(_chunk)
      _chunk = ""
    }
  }

  write(value, depth) {
    if (value is String) return add(quote(value))
    if (value is Num) return add(JsonNumber_.write(value))
    if (value is Bool || value is Null) return add(value.toString)
    enter(value)
    if (value is List) {
      array(value, depth + 1)
    } else if (value is Map) {
      object(value, depth + 1)
    } else {
      write(value.toJson, depth)
    }
    _openCount = _openCount - 1
  }

  enter(value) {
    for (at in 0..._openCount) {
      if (Object.same(_open[at], value)) Fiber.abort("JSON cannot hold a value that contains itself.")
    }
    // There is room for a toJson at each level. This ends one that gives new objects for ever.
    if (_openCount > 2 * Json.maxDepth_) tooDeep()
    if (_openCount == _open.count) _open.add(null)
    _open[_openCount] = value
    _openCount = _openCount + 1
  }

  deepen() {
    if (_breaks.count > Json.maxDepth_) tooDeep()
    _breaks.add(_breaks[-1] + _indent)
    _commas.add("," + _breaks[-1])
  }

  tooDeep() { Fiber.abort("JSON cannot nest more than %(Json.maxDepth_) deep.") }

  array(list, depth) {
    if (depth == _breaks.count) deepen()
    if (list.count == 0) return add("[]")
    var before = "[" + _breaks[depth]
    for (item in list) {
      add(before)
      write(item, depth)
      before = _commas[depth]
    }
    add(_breaks[depth - 1] + "]")
  }

  object(map, depth) {
    if (depth == _breaks.count) deepen()
    if (map.count == 0) return add("{}")
    var before = "{" + _breaks[depth]
    for (entry in map) {
      add(before)
      add(_labels[entry.key] || label(entry.key))
      write(entry.value, depth)
      before = _commas[depth]
    }
    add(_breaks[depth - 1] + "}")
  }

  // A key with its colon. Most documents repeat a few keys, so the first ones are remembered.
  label(key) {
    if (!(key is String)) Fiber.abort("JSON cannot hold the key %(key), which is not a string.")
    var text = quote(key) + _colon
    if (_labels.count < 256) _labels[key] = text
    return text
  }

  quote(text) {
    var bytes = text.bytes
    var end = bytes.count
    var at = endOfPlain(bytes, 0)
    if (at == end) return "\"" + text + "\""
    var pieces = ["\"", text[0...at]]
    while (at < end) {
      var byte = bytes[at]
      pieces.add(byte < 0x80 ? escape(byte) : escapeSurrogate(bytes, at))
      var start = at + (byte < 0x80 ? 1 : 3)
      at = endOfPlain(bytes, start)
      if (at > start) pieces.add(text[start...at])
    }
    pieces.add("\"")
    return JsonText_.join(pieces)
  }

  // Where the next character is that cannot be written as it stands.
  endOfPlain(bytes, at) {
    var end = bytes.count
    while (at < end) {
      var byte = bytes[at]
      if (IsPlain_[byte]) {
        at = at + 1
      } else if (byte > 0x7f) {
        var length = JsonText_.sequenceLength(bytes, at)
        if (length == 0) return at
        at = at + length
      } else {
        return at
      }
    }
    return end
  }

  escape(byte) {
    if (byte == 0x22) return "\\\""
    if (byte == 0x5c) return "\\\\"
    if (byte == 0x0a) return "\\n"
    if (byte == 0x09) return "\\t"
    if (byte == 0x0d) return "\\r"
    if (byte == 0x08) return "\\b"
    if (byte == 0x0c) return "\\f"
    return "\\u" + JsonText_.hex(byte, 4)
  }

  escapeSurrogate(bytes, at) {
    var isSurrogate = bytes[at] == 0xed && at + 2 < bytes.count && bytes[at + 1] >> 5 == 5 && bytes[at + 2] >> 6 == 2
    if (!isSurrogate) Fiber.abort("JSON cannot hold a string that is not UTF-8.")
    return "\\u" + JsonText_.hex(0xd000 + (bytes[at + 1] & 0x3f) * 0x40 + (bytes[at + 2] & 0x3f), 4)
  }
}

// Exact conversions. Wren prints only 14 digits, and the reference cannot read a number below Num.smallest.
class JsonNumber_ {
  // The fewest digits that read back as the number, laid out as JavaScript does.
  static write(number) {
    var size = number.abs
    // Wren's own 14 digits are enough for these.
    if (size < 1e14 && size == size.floor) return number.toString
    if (size < 1e8 && size >= 1e-4 && (size * 1e6).round / 1e6 == size) return number.toString
    if (number.isNan || number.isInfinity) Fiber.abort("JSON cannot hold %(number).")
    var text = writeOrdinary(size) || writeAny(size)
    return number < 0 ? "-" + text : text
  }

  // Works without long arithmetic, or returns null.
  static writeOrdinary(size) {
    if (size < 1e-5 || size >= 1e16) return null
    var scale = 1
    while (size * PowersOfTen_[scale] < 1e16) scale = scale + 1
    var power = PowersOfTen_[scale]
    // The number, scaled to 17 digits, is exactly high * 1e8 + low + error.
    var product = size * power
    var error = productError(size, power, product)
    var high = (product / 1e8).floor
    var low = product - high * 1e8

    // Adding a little over half of the gap to the next number rounds up to that number.
    var gap = (size + size * 1.1102230246251568e-16) - size
    // Below a power of two, the gap is narrower.
    if (size == gap * 4503599627370496) return null
    var reach = gap * power / 2

    // At most one multiple of 100 is within reach, so no coarser step need be tried.
    var step = 100
    while (true) {
      var rounded = ((low + error) / step).round * step
      var distance = ((rounded - low) - error).abs
      if (distance == reach || step < 100 && distance >= step / 2) return null
      if (distance < reach) return layOutParts(high, rounded, scale)
      step = step / 10
    }
  }

  // What a product lost in rounding, by Dekker's method: products of halves are exact.
  static productError(a, b, product) {
    var aHigh = a * 134217729 - (a * 134217729 - a)
    var bHigh = b * 134217729 - (b * 134217729 - b)
    var aLow = a - aHigh
    var bLow = b - bHigh
    return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow
  }

  // Lays out (high * 1e8 + low) / 10^scale.
  static layOutParts(high, low, scale) {
    var carry = (low / 1e8).floor
    var digits = (high + carry).toString + (low - carry * 1e8 + 1e8).toString[1..8]
    return layOut(digits, digits.bytes.count - scale)
  }

  // Cuts the exact digits ever longer, until they read back when rounded one way or the other.
  static writeAny(size) {
    var exponent = 0
    var whole = size
    while (whole >= 9007199254740992) {
      whole = whole / 2
      exponent = exponent + 1
    }
    while (whole != whole.floor) {
      whole = whole * 2
      exponent = exponent - 1
    }
    var limbs = [whole % 1e7, (whole / 1e7).floor % 1e7, (whole / 1e14).floor]
    var exact = multiply(limbs, exponent < 0 ? 5 : 2, exponent.abs)
    var point = exact.bytes.count + exponent.min(0)
    // Numbers of full precision are so close that only one of 15 digits can read back.
    var length = size < Num.smallest ? 1 : 15
    while (length < exact.bytes.count) {
      var down = exact[0...length]
      for (digits in roundsUp(exact, length) ? [increment(down), down] : [down, increment(down)]) {
        if (read(digits, point - length) == size) return layOut(digits, point - length + digits.bytes.count)
      }
      length = length + 1
    }
    return layOut(exact, point)
  }

  // Lays out 0.digits * 10^point.
  static layOut(digits, point) {
    var count = digits.bytes.count
    while (digits.bytes[count - 1] == 0x30) count = count - 1
    if (point > 21 || point < -5) {
      return "%(digits[0])%(count > 1 ? "." + digits[1...count] : "")e%(point > 0 ? "+" : "")%(point - 1)"
    }
    if (point <= 0) return "0.00000"[0...(2 - point)] + digits[0...count]
    if (point >= count) return digits[0...count] + "0" * (point - count)
    return digits[0...point] + "." + digits[point...count]
  }

  // The number nearest to digits * 10^scale, or null if that is too large.
  static read(digits, scale) {
    var zeros = 0
    while (zeros < digits.bytes.count && digits.bytes[zeros] == 0x30) zeros = zeros + 1
    var point = digits.bytes.count - zeros + scale
    if (zeros == digits.bytes.count || point < -323) return 0
    if (point > 309) return null
    digits = digits[zeros..-1]
    // No midpoint between numbers has this many digits, so the rest can only break a tie.
    if (digits.bytes.count > 800) digits = digits[0...800] + (isZeroFrom(digits, 800) ? "" : "1")
    if (point < -306) {
      var tiny = readTiny(digits, point)
      if (tiny) return tiny
    }
    var text = "0.%(digits)e%(point)"
    if (point < 309) return Num.fromString(text)
    var result = Fiber.new { Num.fromString(text) }.try()
    return result is Num ? result : null
  }

  // Up to twice Num.smallest, every number is a whole multiple of 2^-1074. Returns null for a larger one.
  static readTiny(digits, point) {
    var limbs = []
    var end = digits.bytes.count
    while (end > 0) {
      limbs.add(Num.fromString(digits[(end - 7).max(0)...end]))
      end = end - 7
    }
    var scaled = "0" + multiply(limbs, 2, 1074)
    var length = scaled.bytes.count - digits.bytes.count + point
    if (length < 1) return 0
    var units = Num.fromString(scaled[0...length]) + (roundsUp(scaled, length) ? 1 : 0)
    return units < 9007199254740992 ? units / 4503599627370496 * Num.smallest : null
  }

  // The digits of limbs * base^power, for a base of up to 5. A limb holds seven digits, and the lowest comes first.
  static multiply(limbs, base, power) {
    while (power > 0) {
      var factor = 1
      while (power > 0 && factor < 5e7) {
        factor = factor * base
        power = power - 1
      }
      var carry = 0
      var at = 0
      while (at < limbs.count || carry > 0) {
        if (at == limbs.count) limbs.add(0)
        var sum = limbs[at] * factor + carry
        carry = (sum / 1e7).floor
        limbs[at] = sum - carry * 1e7
        at = at + 1
      }
    }
    while (limbs[-1] == 0) limbs.removeAt(-1)
    var digits = limbs.removeAt(-1).toString
    while (!limbs.isEmpty) digits = digits + (limbs.removeAt(-1) + 1e7).toString[1..7]
    return digits
  }

  // Whether digits that are cut to a length round up. A tie goes to the even digit.
  static roundsUp(digits, length) {
    var next = digits.bytes[length]
    return next > 0x35 || next == 0x35 && (digits.bytes[length - 1] % 2 == 1 || !isZeroFrom(digits, length + 1))
  }

  static isZeroFrom(digits, start) { (start...digits.bytes.count).all {|at| digits.bytes[at] == 0x30 } }

  static increment(digits) {
    var at = digits.bytes.count - 1
    while (at >= 0 && digits[at] == "9") at = at - 1
    var raised = at < 0 ? "1" : digits[0...at] + String.fromByte(digits.bytes[at] + 1)
    return raised + "0" * (digits.bytes.count - 1 - at)
  }
}
