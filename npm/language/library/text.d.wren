// Case, padding, kinds of character and number formats.
class Text {
  // The text in upper case.
  #returns = String
  foreign static upper(text)

  // The text in lower case.
  #returns = String
  foreign static lower(text)

  // -1 if a comes first by code point, 1 if b does, and 0 if they are equal.
  #returns = Num
  foreign static compare(a, b)

  // A string or a number, with spaces before it to make up a width.
  #returns = String
  foreign static padStart(value, width)

  // A string or a number, with a fill repeated before it to make up a width.
  #returns = String
  foreign static padStart(value, width, fill)

  // A string or a number, with spaces after it to make up a width.
  #returns = String
  foreign static padEnd(value, width)

  // A string or a number, with a fill repeated after it to make up a width.
  #returns = String
  foreign static padEnd(value, width, fill)

  // The code points of the text, last first.
  #returns = String
  foreign static reverse(text)

  // Whether the text is one or more of the digits 0 to 9.
  #returns = Bool
  foreign static isDigit(text)

  // Whether the text is one or more letters, of any script.
  #returns = Bool
  foreign static isLetter(text)

  // Whether the text is one or more characters of white space.
  #returns = Bool
  foreign static isSpace(text)

  // A number, rounded to so many decimal places.
  #returns = String
  foreign static fixed(number, places)

  // A number, or the text of one, with commas between its thousands.
  #returns = String
  foreign static group(value)

  // A number, or the text of one, with a separator between its thousands.
  #returns = String
  foreign static group(value, separator)

  // A whole number in a radix from 2 to 36, in lower case.
  #returns = String
  foreign static toRadix(number, radix)

  // The whole number that a text spells in a radix from 2 to 36, or null if it spells none.
  foreign static fromRadix(text, radix)
}
