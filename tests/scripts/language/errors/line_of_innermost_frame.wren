class Deep {
  static dive(n) {
    if (n > 0) return dive(n - 1)
    return [1, 2].map {|x|
      return x.missing // expect runtime error: Num does not implement 'missing'.
    }.toList
  }
}
Deep.dive(3)
