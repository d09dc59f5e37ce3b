System.print("“fine”")
System.print(“typeset”) // expect error
