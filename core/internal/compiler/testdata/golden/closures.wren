Fn.new {|copied, boxed|
  return Fn.new {
    boxed = boxed + 1
    return Fn.new { copied }
  }
}
