// The documentation of the classes that every module sees. A test holds it to the VM's methods.

// Output, the clock and the collector.
class System {
  // Prints the value, then a newline.
  foreign static print(value)

  // Prints a newline.
  foreign static print()

  // Prints the elements with nothing between them, then a newline.
  foreign static printAll(sequence)

  // Prints the value with no newline.
  foreign static write(value)

  // Prints the elements with no newline.
  foreign static writeAll(sequence)

  // A time in seconds, for measuring how long code takes.
  #returns = Num
  foreign static clock

  // Collects garbage now.
  foreign static gc()
}

// What every other class inherits from.
class Object {
  // Built-in equality, ignoring any == that a class defines.
  #returns = Bool
  foreign static same(a, b)

  // The object as text.
  #returns = String
  foreign toString

  // The object's class.
  #returns = Class
  foreign type

  // Whether the two are equal. Numbers, strings and ranges compare by value, and other objects by identity.
  #returns = Bool
  foreign ==(other)

  // Whether the two differ.
  #returns = Bool
  foreign !=(other)

  // Not: true for false and null, and false for everything else.
  #returns = Bool
  foreign !

  // Whether it is an instance of the class, or of a subclass.
  #returns = Bool
  foreign is(type)
}

// true and false.
class Bool {}

// The class of null.
class Null {}

// The class of classes.
class Class {
  // The class's name.
  #returns = String
  foreign name

  // The class it inherits from, or null.
  #returns = Class
  foreign supertype

  // Its #! attributes, or null.
  foreign attributes
}

// A 64-bit floating-point number.
class Num {
  // The number that the text spells, or null.
  #returns = Num
  foreign static fromString(text)

  // Half a turn, in radians.
  #returns = Num
  foreign static pi

  // A whole turn, in radians.
  #returns = Num
  foreign static tau

  // Positive infinity.
  #returns = Num
  foreign static infinity

  // Not a number.
  #returns = Num
  foreign static nan

  // The greatest finite number.
  #returns = Num
  foreign static largest

  // The least positive normal number.
  #returns = Num
  foreign static smallest

  // 2^53 − 1. Above it, whole numbers have gaps.
  #returns = Num
  foreign static maxSafeInteger

  // −(2^53 − 1).
  #returns = Num
  foreign static minSafeInteger

  // The number without its sign.
  #returns = Num
  foreign abs

  // −1, 0 or 1.
  #returns = Num
  foreign sign

  // Rounded down.
  #returns = Num
  foreign floor

  // Rounded up.
  #returns = Num
  foreign ceil

  // Rounded to the nearest whole number; halves go away from zero.
  #returns = Num
  foreign round

  // Rounded towards zero.
  #returns = Num
  foreign truncate

  // What follows the decimal point.
  #returns = Num
  foreign fraction

  // The lesser of the two.
  #returns = Num
  foreign min(other)

  // The greater of the two.
  #returns = Num
  foreign max(other)

  // The nearest number from low to high.
  #returns = Num
  foreign clamp(low, high)

  // Raised to a power.
  #returns = Num
  foreign pow(exponent)

  // The square root.
  #returns = Num
  foreign sqrt

  // The cube root.
  #returns = Num
  foreign cbrt

  // e to this power.
  #returns = Num
  foreign exp

  // The natural logarithm.
  #returns = Num
  foreign log

  // The logarithm to base 2.
  #returns = Num
  foreign log2

  // The sine of this many radians.
  #returns = Num
  foreign sin

  // The cosine of this many radians.
  #returns = Num
  foreign cos

  // The tangent of this many radians.
  #returns = Num
  foreign tan

  // The angle with this sine.
  #returns = Num
  foreign asin

  // The angle with this cosine.
  #returns = Num
  foreign acos

  // The angle with this tangent.
  #returns = Num
  foreign atan

  // The angle of the point (x, this).
  #returns = Num
  foreign atan(x)

  // Whether it is a whole number.
  #returns = Bool
  foreign isInteger

  // Whether it is infinite.
  #returns = Bool
  foreign isInfinity

  // Whether it is not a number.
  #returns = Bool
  foreign isNan

  // The number negated.
  #returns = Num
  foreign -

  // The sum.
  #returns = Num
  foreign +(other)

  // The difference.
  #returns = Num
  foreign -(other)

  // The product.
  #returns = Num
  foreign *(other)

  // The quotient, which need not be whole.
  #returns = Num
  foreign /(other)

  // The remainder (modulo), with the sign of this number.
  #returns = Num
  foreign %(other)

  // Whether it is less.
  #returns = Bool
  foreign <(other)

  // Whether it is less or equal.
  #returns = Bool
  foreign <=(other)

  // Whether it is greater.
  #returns = Bool
  foreign >(other)

  // Whether it is greater or equal.
  #returns = Bool
  foreign >=(other)

  // Its 32 bits, inverted.
  #returns = Num
  foreign ~

  // Bitwise and, on 32 bits without a sign.
  #returns = Num
  foreign &(other)

  // Bitwise or, on 32 bits without a sign.
  #returns = Num
  foreign |(other)

  // Bitwise exclusive or, on 32 bits without a sign.
  #returns = Num
  foreign ^(other)

  // Its 32 bits, shifted left.
  #returns = Num
  foreign <<(places)

  // Its 32 bits, shifted right.
  #returns = Num
  foreign >>(places)

  // A range that includes its end.
  #returns = Range
  foreign ..(end)

  // A range that stops before its end.
  #returns = Range
  foreign ...(end)
}

// Anything a for loop can walk: lists, maps, ranges, strings and your own classes.
class Sequence {
  // Whether the test holds for every element.
  #block = "item"
  #returns = Bool
  foreign all(fn)

  // Whether the test holds for some element.
  #block = "item"
  #returns = Bool
  foreign any(fn)

  // Whether the value is in it.
  #returns = Bool
  foreign contains(value)

  // How many elements there are: its length, or size.
  #returns = Num
  foreign count

  // How many elements pass the test.
  #block = "item"
  #returns = Num
  foreign count(fn)

  // Calls the function with each element.
  #block = "item"
  foreign each(fn)

  // Whether there are no elements.
  #returns = Bool
  foreign isEmpty

  // The elements as one string, with the separator between them.
  #returns = String
  foreign join(separator)

  // The elements as one string.
  #returns = String
  foreign join()

  // A lazy sequence of the function's results.
  #block = "item"
  #returns = MapSequence
  foreign map(fn)

  // A filter: a lazy sequence of the elements that pass the test.
  #block = "item"
  #returns = "WhereSequence of element"
  foreign where(fn)

  // Folds the elements into one value, starting from the first.
  #block = "total, item"
  foreign reduce(fn)

  // Folds the elements into one value.
  #block = "total, item"
  foreign reduce(start, fn)

  // A lazy sequence without the first elements.
  #returns = "SkipSequence of element"
  foreign skip(count)

  // A lazy sequence of the first elements.
  #returns = "TakeSequence of element"
  foreign take(count)

  // The elements in a new list.
  #returns = "List of element"
  foreign toList
}

// Unchangeable UTF-8 text. Indexes count bytes.
class String is Sequence {
  // A string of one character.
  #returns = String
  foreign static fromCodePoint(codePoint)

  // A string of one byte.
  #returns = String
  foreign static fromByte(byte)

  // Its bytes, as numbers.
  #returns = StringByteSequence
  foreign bytes

  // Its characters, as numbers.
  #returns = StringCodePointSequence
  foreign codePoints

  // Whether it begins with the prefix.
  #returns = Bool
  foreign startsWith(prefix)

  // Whether it ends with the suffix.
  #returns = Bool
  foreign endsWith(suffix)

  // Where the text first occurs, or −1.
  #returns = Num
  foreign indexOf(text)

  // Where the text first occurs from start on, or −1.
  #returns = Num
  foreign indexOf(text, start)

  // A copy with every old swapped for new.
  #returns = String
  foreign replace(old, new)

  // A list of the pieces between separators.
  #returns = "List of String"
  foreign split(separator)

  // A copy without white space at either end.
  #returns = String
  foreign trim()

  // A copy without these characters at either end.
  #returns = String
  foreign trim(characters)

  // A copy without leading white space.
  #returns = String
  foreign trimStart()

  // A copy without these characters at its start.
  #returns = String
  foreign trimStart(characters)

  // A copy without trailing white space.
  #returns = String
  foreign trimEnd()

  // A copy without these characters at its end.
  #returns = String
  foreign trimEnd(characters)

  // The character that starts at a byte index. With a range, a substring (slice): text[1..3].
  #returns = String
  foreign [index]

  // The two strings joined.
  #returns = String
  foreign +(other)

  // The string repeated.
  #returns = String
  foreign *(count)

  // Its length in characters, which takes a walk over it. bytes.count is its length in bytes.
  #returns = Num
  foreign count

  // Whether the text occurs in it.
  #returns = Bool
  foreign contains(text)

  // The iterator after this one, or false. A for loop calls it, first with null.
  foreign iterate(iterator)

  // The element at an iterator. A for loop calls it.
  #returns = String
  foreign iteratorValue(iterator)
}

// Values in order. Negative indexes count from the end.
class List is Sequence {
  // An empty list, like [].
  #returns = List
  foreign static new()

  // A list that repeats one value.
  #returns = List
  foreign static filled(count, value)

  // Appends the value.
  foreign add(value)

  // Appends every element of the sequence.
  foreign addAll(sequence)

  // Puts the value in at the index.
  foreign insert(index, value)

  // Takes out the first equal element and returns it, or null.
  foreign remove(value)

  // Takes out the element at the index and returns it.
  #returns = element
  foreign removeAt(index)

  // Empties the list.
  foreign clear()

  // Where the value first occurs, or −1.
  #returns = Num
  foreign indexOf(value)

  // Exchanges the elements at two indexes.
  foreign swap(a, b)

  // Sorts the list in place by <, least first. Numbers have that operator. Strings do not, so give sort a function for them.
  #returns = "List of element"
  foreign sort()

  // Sorts in place. The function says whether a goes before b.
  #block = "a, b"
  #returns = "List of element"
  foreign sort(fn)

  // The element at an index. With a range, a slice in a new list: list[1..-1].
  #returns = element
  foreign [index]

  // Replaces the element at an index.
  foreign [index]=(value)

  // A new list, with the elements of a sequence after these.
  #returns = List
  foreign +(other)

  // A new list, with the elements repeated.
  #returns = "List of element"
  foreign *(count)

  // The iterator after this one, or false. A for loop calls it, first with null.
  foreign iterate(iterator)

  // The element at an iterator. A for loop calls it.
  foreign iteratorValue(iterator)
}

// Values by key. Looping over one gives entries with a key and a value.
class Map is Sequence {
  // An empty map, like {}.
  #returns = Map
  foreign static new()

  // A sequence of its keys.
  #returns = MapKeySequence
  foreign keys

  // A sequence of its values.
  #returns = MapValueSequence
  foreign values

  // Whether the key is present.
  #returns = Bool
  foreign containsKey(key)

  // Takes out the key and returns its value, or null.
  foreign remove(key)

  // Empties the map.
  foreign clear()

  // The key's value, or null.
  foreign [key]

  // Gives a key a value. A key is a number, string, range, class, true, false or null.
  foreign [key]=(value)

  // Compares with entries that are made anew, so it finds neither keys nor values. Use containsKey(key) or values.contains(value).
  #returns = Bool
  foreign contains(entry)

  // How many keys it has.
  #returns = Num
  foreign count

  // The iterator after this one, or false. A for loop calls it, first with null.
  foreign iterate(iterator)

  // The element at an iterator. A for loop calls it.
  #returns = MapEntry
  foreign iteratorValue(iterator)
}

// One pair from a map.
class MapEntry {
  // A pair.
  #returns = MapEntry
  foreign static new(key, value)

  // The entry's key.
  foreign key

  // The entry's value.
  foreign value
}

// 1..5 includes its end; 1...5 stops before it.
class Range is Sequence {
  // Where it starts.
  #returns = Num
  foreign from

  // Where it ends.
  #returns = Num
  foreign to

  // The lesser end.
  #returns = Num
  foreign min

  // The greater end.
  #returns = Num
  foreign max

  // Whether it includes its end.
  #returns = Bool
  foreign isInclusive

  // The iterator after this one, or false. A for loop calls it, first with null.
  foreign iterate(iterator)

  // The element at an iterator. A for loop calls it.
  #returns = Num
  foreign iteratorValue(iterator)
}

// A function.
class Fn {
  // Makes a function from a block.
  #block = ""
  #returns = Fn
  foreign static new(fn)

  // How many parameters it has.
  #returns = Num
  foreign arity

  // Runs the function, with up to 16 arguments.
  #parameters = "...arguments"
  foreign call()
}

// A function that can pause and carry on. Fibers also catch errors.
class Fiber {
  // Makes a fiber, which waits to be called.
  #block = ""
  #returns = Fiber
  foreign static new(fn)

  // The running fiber.
  #returns = Fiber
  foreign static current

  // Pauses, and goes back to the caller.
  foreign static yield()

  // Pauses, and hands the caller a value.
  foreign static yield(value)

  // Raises an error.
  foreign static abort(error)

  // Pauses, and goes back to the host.
  foreign static suspend()

  // Runs the fiber until it yields or ends.
  foreign call()

  // Runs the fiber, handing it a value.
  foreign call(value)

  // Like call(), but returns an error instead of passing it on.
  foreign try()

  // Like call(value), but returns an error instead of passing it on.
  foreign try(value)

  // Switches to the fiber, with no way back implied.
  foreign transfer()

  // Switches to the fiber, handing it a value.
  foreign transfer(value)

  // Switches to the fiber and raises the error there.
  foreign transferError(error)

  // What it was aborted with, or null.
  foreign error

  // Whether it has ended.
  #returns = Bool
  foreign isDone
}

// What map returns. toList makes a list of it.
class MapSequence is Sequence {
  // Makes one.
  #returns = MapSequence
  foreign static new(sequence, fn)

  // The iterator after this one, or false. A for loop calls it, first with null.
  foreign iterate(iterator)

  // The element at an iterator. A for loop calls it.
  foreign iteratorValue(iterator)
}

// What skip returns.
class SkipSequence is Sequence {
  // Makes one.
  #returns = SkipSequence
  foreign static new(sequence, count)

  // The iterator after this one, or false. A for loop calls it, first with null.
  foreign iterate(iterator)

  // The element at an iterator. A for loop calls it.
  foreign iteratorValue(iterator)
}

// What take returns.
class TakeSequence is Sequence {
  // Makes one.
  #returns = TakeSequence
  foreign static new(sequence, count)

  // The iterator after this one, or false. A for loop calls it, first with null.
  foreign iterate(iterator)

  // The element at an iterator. A for loop calls it.
  foreign iteratorValue(iterator)
}

// What where returns. toList makes a list of it.
class WhereSequence is Sequence {
  // Makes one.
  #returns = WhereSequence
  foreign static new(sequence, fn)

  // The iterator after this one, or false. A for loop calls it, first with null.
  foreign iterate(iterator)

  // The element at an iterator. A for loop calls it.
  foreign iteratorValue(iterator)
}

// A string's bytes.
class StringByteSequence is Sequence {
  // Makes one.
  #returns = StringByteSequence
  foreign static new(string)

  // The byte at an index.
  #returns = Num
  foreign [index]

  // The iterator after this one, or false. A for loop calls it, first with null.
  foreign iterate(iterator)

  // The element at an iterator. A for loop calls it.
  #returns = Num
  foreign iteratorValue(iterator)
}

// A string's characters, as numbers.
class StringCodePointSequence is Sequence {
  // Makes one.
  #returns = StringCodePointSequence
  foreign static new(string)

  // The code point that starts at a byte index, or −1.
  #returns = Num
  foreign [index]

  // The iterator after this one, or false. A for loop calls it, first with null.
  foreign iterate(iterator)

  // The element at an iterator. A for loop calls it.
  #returns = Num
  foreign iteratorValue(iterator)
}

// A map's keys.
class MapKeySequence is Sequence {
  // Makes one.
  #returns = MapKeySequence
  foreign static new(map)

  // The iterator after this one, or false. A for loop calls it, first with null.
  foreign iterate(iterator)

  // The element at an iterator. A for loop calls it.
  foreign iteratorValue(iterator)
}

// A map's values.
class MapValueSequence is Sequence {
  // Makes one.
  #returns = MapValueSequence
  foreign static new(map)

  // The iterator after this one, or false. A for loop calls it, first with null.
  foreign iterate(iterator)

  // The element at an iterator. A for loop calls it.
  foreign iteratorValue(iterator)
}

// The #! attributes of a class.
class ClassAttributes {
  // Makes one.
  #returns = ClassAttributes
  foreign static new(own, ofMethods)

  // Those of the class itself, by group and key, or null.
  foreign self

  // Those of its methods, by signature, or null.
  foreign methods
}
