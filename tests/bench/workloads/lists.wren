// Lists: a sieve, the built-in sort with and without a comparer, and a sort written in Wren.

import "random" for Random

class Lists {
  static primesBelow(limit) {
    var isComposite = List.filled(limit, false)
    var primes = []
    for (n in 2...limit) {
      if (isComposite[n]) continue
      primes.add(n)
      var multiple = n * n
      while (multiple < limit) {
        isComposite[multiple] = true
        multiple = multiple + n
      }
    }
    return primes
  }

  static mergeSort(list) {
    if (list.count < 2) return list
    var middle = (list.count / 2).floor
    var left = mergeSort(list[0...middle])
    var right = mergeSort(list[middle..-1])
    var merged = []
    var i = 0
    var j = 0
    while (merged.count < list.count) {
      if (j == right.count || (i < left.count && left[i] <= right[j])) {
        merged.add(left[i])
        i = i + 1
      } else {
        merged.add(right[j])
        j = j + 1
      }
    }
    return merged
  }

  static checksum(list) {
    var sum = 0
    for (element in list) sum = (sum * 31 + element) % 1000003
    return sum
  }
}

var primes = Lists.primesBelow(1000000)
System.print("%(primes.count) %(primes[-1])") // expect: 78498 999983

var random = Random.new(7)
var numbers = []
for (i in 0...30000) numbers.add(random.int(1000000))

System.print(Lists.checksum(numbers.toList.sort())) // expect: 62265
System.print(Lists.checksum(numbers.toList.sort {|a, b| a > b })) // expect: 174678
System.print(Lists.checksum(Lists.mergeSort(numbers))) // expect: 62265
