// Welcome to Wren, a small and fast
// scripting language. Press Run,
// then change something.

class Bird {
  construct new(name, note) {
    _name = name
    _note = note
  }

  sing(times) {
    var song = List.filled(times, _note).join("-")
    System.print("The %(_name) sings %(song)!")
  }
}

System.print("Hello, world!")

var wren = Bird.new("wren", "tik")
for (times in 1..3) wren.sing(times)

// Type "wren." or "System." here to see what they can do.
