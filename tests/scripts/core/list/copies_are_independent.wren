var list = [1, 2]
for (copy in [list.toList, list[0..-1], list + [], list * 1]) copy.add(3)
System.print(list) // expect: [1, 2]
