class Early {
  static peek { Later }
}
System.print(Early.peek) // expect: null
var Later = "defined"
System.print(Early.peek) // expect: defined
