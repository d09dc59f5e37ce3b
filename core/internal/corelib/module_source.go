package corelib

// Stack traces show the line numbers of these two modules, so each line that
// can fail sits where the reference reports it. A test holds them there.

const metaSource = `class Meta {
  static getModuleVariables(name) {
    if (!(name is String)) Fiber.abort("Module name must be a string.")

    var names = getModuleVariables_(name)
    if (names) return names
    Fiber.abort("Could not find a module named '%(name)'.")
  }

  static eval(code) {
    if (!(code is String)) Fiber.abort("Source code must be a string.")

    // Unlike the two below, this keeps compile errors from the host.
    var body = compile_(code, false, false)
    if (!body) Fiber.abort("Could not compile source code.")

    body.call()
  }

  static compileExpression(code) {
    return compile_(code, true, true)
  }

  // Here and above, compile_ itself refuses anything but a string.
  static compile(code) {
    return compile_(code, false, true)
  }
}
`

const randomSource = `

foreign class Random {
  construct new() { seed_() }

  construct new(seed) {
    if (seed is Sequence) {
      // A sequence may be endless, and only its first sixteen numbers count.
      var words = []
      if (seed.isEmpty) Fiber.abort("Sequence cannot be empty.")

      for (word in seed) {
        words.add(word)
        if (!(word is Num)) {
          Fiber.abort("Sequence elements must all be numbers.")
        }
        if (words.count == 16) break
      }
      seed = words
    }

    // The generator is WELL512a (well.go), whose state is sixteen 32-bit words.
    //
    //   a number   is wrapped to 32 bits, and starts a linear congruential
    //              generator that fills in the words
    //   a list     gives the words themselves, wrapped likewise, and is
    //              repeated if it is short
    //   the rest   is refused
    //
    // The same seed gives the same stream on every host, and the same as the
    // reference gives when it is built for WebAssembly.
    //
    // With no seed, the words come from the host's entropy.
    seed_(seed)

  }

  // Two primitives draw from the generator:
  //   int()     32 random bits
  //   float()   53 random bits, from 0 up to but not including 1
  //
  // The other forms scale one float(), so each takes two outputs.
  float(limit) { float() * limit }
  float(low, high) { float() * (high - low) + low }

  // Flooring comes first, so a fractional low shifts every result.
  int(limit) { (float() * limit).floor }
  int(low, high) { (float() * (high - low)).floor + low }

  sample(items) {
    if (items.count == 0) Fiber.abort("Not enough elements to sample.")
    return items[int(items.count)]
  }
  sample(items, wanted) {
    if (wanted > items.count) Fiber.abort("Not enough elements to sample.")

    // Floyd's algorithm: draw from an ever longer prefix of the items, and if
    // the draw has been taken already, take the prefix's last item, which
    // cannot have been. That needs exactly one draw for each item chosen.
    var size = items.count
    var chosen = []

    // A map remembers a few indexes in less room than a list of flags.
    if (wanted * 4 < size) {
      var taken = {}
      for (last in size - wanted...size) {
        var draw = int(last + 1)
        var at = taken[draw] ? last : draw
        chosen.add(items[at])
        taken[at] = true
      }
    } else {
      var taken = List.filled(size, false)
      for (last in size - wanted...size) {
        var at = int(last + 1)
        taken[at = taken[at] ? last : at] = true
        chosen.add(items[at])
      }
    }
    return chosen
  }

  // Fisher and Yates: each place in turn gets one of the items not yet placed.
  shuffle(items) {
    if (items.isEmpty) return

    // The last place has no choice, and uses no draw.
    for (place in 0...items.count - 1) {
      var other = int(place, items.count)
      var item = items[other]
      items[other] = items[place]
      items[place] = item
    }
  }
}
`
