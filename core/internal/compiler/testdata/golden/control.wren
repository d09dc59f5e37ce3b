Fn.new {|a, b|
  if (a && b) a = b else return a || b
  while (a) {
    if (b) break
  }
  for (i in a..b) a = i
  for (x in b) continue
}
