// Building strings by interpolation, concatenation and join; scanning them by character, byte and search.

var levels = ["info", "warning", "error", "debug"]
var places = ["Oslo", "São Paulo", "Kraków", "Nairobi", "Lima"]

var size = 0
var spaces = 0
var digits = 0
var errorTime = 0
var warnings = 0

var toUpperCase = Fn.new {|text|
  var upper = ""
  for (codePoint in text.codePoints) {
    upper = upper + String.fromCodePoint(codePoint >= 97 && codePoint <= 122 ? codePoint - 32 : codePoint)
  }
  return upper
}

for (page in 0...400) {
  var lines = []
  for (i in (page * 30)...(page * 30 + 30)) {
    lines.add("%(i) [%(levels[i % 4])] request from %(places[i % 5]) took %(i % 97 / 4) ms")
  }
  var log = lines.join("\n")
  size = size + log.replace("request", "call").count

  for (character in log) {
    if (character == " ") spaces = spaces + 1
  }
  for (byte in log.bytes) {
    if (byte >= 48 && byte <= 57) digits = digits + 1
  }

  for (line in log.split("\n")) {
    if (line.contains("[error]") && line.endsWith("ms")) {
      errorTime = errorTime + Num.fromString(line.split(" ")[-2])
    }
    var level = line[(line.indexOf("[") + 1)...line.indexOf("]")]
    if (toUpperCase.call(" " * 3 + level).trim() == "WARNING") warnings = warnings + 1
  }
}

System.print("%(size) %(spaces) %(digits)") // expect: 514282 86400 82775
System.print("%(errorTime) %(warnings)") // expect: 35938.75 3000
