// A comment may hold anything: é.
System.print("café") // expect error
