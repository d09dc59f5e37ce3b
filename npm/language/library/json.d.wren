// Reads and writes JSON.
class Json {
  // The value that a JSON text stands for.
  foreign static parse(text)

  // A value as JSON, on one line.
  #returns = String
  foreign static stringify(value)

  // A value as JSON, with each level indented by a number of spaces or by a string.
  #returns = String
  foreign static stringify(value, indent)
}
