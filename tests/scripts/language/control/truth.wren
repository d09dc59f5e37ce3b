System.print([false, null, 0, "", [], true].map {|value| value ? "yes" : "no" }.toList) // expect: [no, no, yes, yes, yes, yes]
