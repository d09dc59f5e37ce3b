// A source of pseudo-random numbers.
class Random {
  // A generator that differs each run.
  #returns = Random
  foreign static new()

  // A generator that repeats each run.
  #returns = Random
  foreign static new(seed)

  // A number from 0 up to 1.
  #returns = Num
  foreign float()

  // A number from 0 up to end.
  #returns = Num
  foreign float(end)

  // A number from start up to end.
  #returns = Num
  foreign float(start, end)

  // A whole number of 32 bits.
  #returns = Num
  foreign int()

  // A whole number from 0 to end − 1.
  #returns = Num
  foreign int(end)

  // A whole number from start to end − 1.
  #returns = Num
  foreign int(start, end)

  // One of the elements.
  foreign sample(list)

  // A list of that many of the elements.
  foreign sample(list, count)

  // Reorders the list in place.
  foreign shuffle(list)
}
