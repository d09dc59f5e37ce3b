// A call is on the line of its last token.
[].insert(
  "index",
  1
) // expect runtime error: Index must be a number.
