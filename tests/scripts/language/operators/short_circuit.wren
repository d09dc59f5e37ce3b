var log = []
System.print([log.add(0) && log.add(null) && log.add(1), log.add(false) || log.add("") || log.add(2)]) // expect: [null, ]
System.print(log) // expect: [0, null, false, ]
