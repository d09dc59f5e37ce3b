// The classes that every module sees. Their other methods
// are primitives, attached by class name. Meta.getModuleVariables lists them in
// the order of their first mention here, which is the reference's.
//
// What calls back into a script is written here, since a primitive cannot. The
// order and number of those calls are part of the language. All of it is
// compiled at start-up, so it stays short.

class Bool {}
class Fiber {}
class Fn {}
class Null {}
class Num {}

class Sequence {
  all(test) {
    var verdict = true
    for (item in this) {
      verdict = test.call(item)
      if (!verdict) break
    }
    return verdict
  }

  any(test) {
    var verdict = false
    for (item in this) {
      verdict = test.call(item)
      if (verdict) break
    }
    return verdict
  }

  contains(wanted) {
    for (item in this) if (wanted == item) return true
    return false
  }

  count {
    var n = 0
    for (item in this) n = n + 1
    return n
  }

  count(test) {
    var n = 0
    for (item in this) if (test.call(item)) n = n + 1
    return n
  }

  each(action) {
    for (item in this) action.call(item)
  }

  isEmpty { iterate(null) ? false : true }

  join() { join("") }

  join(separator) {
    var texts = []
    for (item in this) {
      // A bad separator is an error only once it is needed.
      if (texts.count == 1) "" + separator
      texts.addText_(item.toString)
    }
    return texts.joinPlain_(separator)
  }

  map(transform) { MapSequence.new(this, transform) }

  reduce(total, combine) {
    for (item in this) total = combine.call(total, item)
    return total
  }

  reduce(combine) {
    var at = iterate(null)
    if (!at) Fiber.abort("Can't reduce an empty sequence.")
    var total = iteratorValue(at)
    while (at = iterate(at)) total = combine.call(total, iteratorValue(at))
    return total
  }

  skip(n) { SkipSequence.new(this, Sequence.checkCount_(n)) }

  take(n) { TakeSequence.new(this, Sequence.checkCount_(n)) }

  toList {
    var items = []
    for (item in this) items.add(item)
    return items
  }

  where(test) { WhereSequence.new(this, test) }
}

class MapSequence is Sequence {
  construct new(source, transform) {
    _source = source
    _transform = transform
  }

  iterate(at) { _source.iterate(at) }
  iteratorValue(at) { _transform.call(_source.iteratorValue(at)) }
}

class SkipSequence is Sequence {
  construct new(source, skipped) {
    _source = source
    _skipped = skipped
  }

  iterate(at) {
    var left = at ? 0 : _skipped
    at = _source.iterate(at)
    while (left > 0 && at) {
      at = _source.iterate(at)
      left = left - 1
    }
    return at
  }

  iteratorValue(at) { _source.iteratorValue(at) }
}

class TakeSequence is Sequence {
  construct new(source, limit) {
    _source = source
    _limit = limit
  }

  // Iterators are the source's own, so the count has to be kept here.
  iterate(at) {
    _position = !at ? 1 : _position + 1
    return _position > _limit ? null : _source.iterate(at)
  }

  iteratorValue(at) { _source.iteratorValue(at) }
}

class WhereSequence is Sequence {
  construct new(source, test) {
    _source = source
    _test = test
  }

  iterate(at) {
    while (true) {
      at = _source.iterate(at)
      if (at ? _test.call(_source.iteratorValue(at)) : true) return at
    }
  }

  iteratorValue(at) { _source.iteratorValue(at) }
}

class List is Sequence {
  addAll(items) {
    if (addBuiltIn_(items)) return items
    for (item in items) add(item)
    return items
  }

  +(items) {
    var both = plusList_(items)
    if (both) return both
    both = toList
    both.addAll(items)
    return both
  }

  contains(wanted) {
    var found = containsPlain_(wanted)
    return found == null ? super(wanted) : found
  }

  isEmpty { count == 0 }

  join(separator) { joinPlain_(separator) || super(separator) }

  toString { "[%(join(", "))]" }

  sort() { sortNumbers_() || sort {|a, b| a < b } }

  // Sorts a copy, so the list is intact whatever the comparer does.
  sort(precedes) {
    if (!(precedes is Fn)) Fiber.abort("Comparer must be a function.")
    var sorted = toList
    var end = sorted.count
    sorted.mergeSort_(0, end, List.filled(end >> 1, null), precedes)
    // Backwards, to fail before the first store if the list has shrunk.
    while (end > 0) {
      end = end - 1
      this[end] = sorted[end]
    }
    return this
  }

  // Sorts start...end. An element passes another only if it precedes it, which
  // keeps equal ones in order.
  mergeSort_(start, end, spare, precedes) {
    if (end - start <= 6) {
      for (next in start...end) {
        var item = this[next]
        var hole = next
        while (hole > start && precedes.call(item, this[hole - 1])) {
          this[hole] = this[hole - 1]
          hole = hole - 1
        }
        this[hole] = item
      }
      return
    }

    var half = (end - start) >> 1
    var right = start + half
    mergeSort_(start, right, spare, precedes)
    mergeSort_(right, end, spare, precedes)
    if (precedes.call(this[right], this[right - 1])) {
      for (i in 0...half) spare[i] = this[start + i]
      var left = 0
      while (left < half) {
        if (right < end && precedes.call(this[right], spare[left])) {
          this[start] = this[right]
          right = right + 1
        } else {
          this[start] = spare[left]
          left = left + 1
        }
        start = start + 1
      }
    }
  }
}

class String is Sequence {
  bytes { StringByteSequence.new(this) }
  codePoints { StringCodePointSequence.new(this) }
  isEmpty { byteCount_ == 0 }
}

class StringByteSequence is Sequence {
  construct new(text) { _text = text }

  [index] { _text.byteAt_(index) }
  count { _text.byteCount_ }
  iterate(at) { _text.iterateByte_(at) }
  iteratorValue(at) { _text.byteAt_(at) }
}

class StringCodePointSequence is Sequence {
  construct new(text) { _text = text }

  [index] { _text.codePointAt_(index) }
  count { _text.count }
  iterate(at) { _text.iterate(at) }
  iteratorValue(at) { _text.codePointAt_(at) }
}

class Map is Sequence {
  isEmpty { count == 0 }
  keys { MapKeySequence.new(this) }
  values { MapValueSequence.new(this) }

  iteratorValue(at) { MapEntry.new(keyIteratorValue_(at), valueIteratorValue_(at)) }

  toString {
    var pairs = []
    for (key in keys) pairs.add("%(key): %(this[key])")
    return "{%(pairs.joinPlain_(", "))}"
  }
}

class MapKeySequence is Sequence {
  construct new(owner) { _owner = owner }

  iterate(at) { _owner.iterate(at) }
  iteratorValue(at) { _owner.keyIteratorValue_(at) }
}

class MapValueSequence is Sequence {
  construct new(owner) { _owner = owner }

  iterate(at) { _owner.iterate(at) }
  iteratorValue(at) { _owner.valueIteratorValue_(at) }
}

class MapEntry {
  construct new(key, value) {
    _key = key
    _value = value
  }

  key { _key }
  value { _value }
  toString { "%(_key):%(_value)" }
}

class Range is Sequence {
  toList {
    var numbers = []
    numbers.addAll(this)
    return numbers
  }
}

class System {
  static print() {
    writeString_("\n")
  }

  static print(value) {
    writeObject_(value)
    writeString_("\n")
    return value
  }

  static printAll(values) {
    writeAll(values)
    writeString_("\n")
  }

  static write(value) {
    writeObject_(value)
    return value
  }

  static writeAll(values) {
    for (value in values) writeObject_(value)
  }

  static writeObject_(value) {
    var text = value.toString
    writeString_(text is String ? text : "[invalid toString]")
  }
}

class ClassAttributes {
  construct new(ofClass, ofMethods) {
    _ofClass = ofClass
    _ofMethods = ofMethods
  }

  self { _ofClass }
  methods { _ofMethods }
  toString { "attributes:%(_ofClass) methods:%(_ofMethods)" }
}
