// Stack traces show the reference's line numbers, which are stated here: "line N" numbers
// its line, and the code after it counts on from there, without comments and blank lines.

foreign class Random {
  construct new() { seed_() } // line 4

  construct new(seed) {
    if (seed is Sequence) { // line 7
      // A sequence may be endless, and only its first sixteen numbers count.
      var words = [] // line 9
      if (seed.isEmpty) Fiber.abort("Sequence cannot be empty.")

      for (word in seed) { // line 12
        words.add(word)
        if (!(word is Num)) {
          Fiber.abort("Sequence elements must all be numbers.")
        }
        if (words.count == 16) break
      }
      seed = words
    }

    // A number starts a linear congruential generator that fills in WELL512a's words (well.go), and
    // a list gives them itself. The stream is the reference's, when that is built for WebAssembly.
    seed_(seed) // line 34
  } // line 36

  // Two primitives draw from the generator:
  //   int()     32 random bits
  //   float()   53 random bits, from 0 up to but not including 1
  //
  // The other forms scale one float(), so each takes two outputs.
  float(limit) { float() * limit } // line 43
  float(low, high) { float() * (high - low) + low }

  // Flooring comes first, so a fractional low shifts every result.
  int(limit) { (float() * limit).floor } // line 47
  int(low, high) { (float() * (high - low)).floor + low }

  sample(items) {
    if (items.count == 0) Fiber.abort("Not enough elements to sample.") // line 51
    return items[int(items.count)]
  }
  sample(items, wanted) {
    if (wanted > items.count) Fiber.abort("Not enough elements to sample.")

    // Floyd's algorithm: draw from an ever longer prefix of the items, and if
    // the draw has been taken already, take the prefix's last item, which
    // cannot have been. That needs exactly one draw for each item chosen.
    var size = items.count // line 60
    var chosen = []

    // A map remembers a few indexes in less room than a list of flags.
    if (wanted * 4 < size) { // line 64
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
    if (items.isEmpty) return // line 85

    // The last place has no choice, and uses no draw.
    for (place in 0...items.count - 1) { // line 88
      var other = int(place, items.count)
      var item = items[other]
      items[other] = items[place]
      items[place] = item
    }
  }
}
