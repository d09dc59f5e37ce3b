// Maps with string keys: counting words, keys built on the fly, and maps used as records.

var syllables = ["ba", "ker", "lin", "do", "mes", "tra", "vi", "son", "quo", "pel", "an", "ti", "rus", "ge", "mo", "fy"]
var words = []
for (a in syllables) {
  for (b in syllables) {
    for (c in syllables) words.add(a + b + c)
  }
}

var counts = {}
for (i in 0...500000) {
  var word = words[i * i % words.count]
  counts[word] = counts.containsKey(word) ? counts[word] + 1 : 1
}
var highest = 0
for (word in counts.keys) highest = highest.max(counts[word])
System.print("%(counts.count) %(highest)") // expect: 684 7813

var pairs = {}
for (first in words.take(24)) {
  for (second in words) pairs[first + " " + second] = second.count
}
var letters = 0
for (first in words.take(18)) {
  for (second in words) letters = letters + pairs.remove(first + " " + second)
}
System.print("%(pairs.count) %(letters)") // expect: 24576 552960

var stock = words.map {|word| {"name": word, "price": word.count, "quantity": 100, "sold": 0} }.toList
var revenue = 0
for (day in 1..70) {
  for (item in stock) {
    if (item["quantity"] > item["price"]) {
      item["quantity"] = item["quantity"] - 1
      item["sold"] = item["sold"] + 1
      revenue = revenue + item["price"]
    }
  }
}
System.print(revenue) // expect: 2150400
