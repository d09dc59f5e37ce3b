import "text" for Text

class BarChart {
  construct new(width) {
    _width = width
    _rows = []
  }

  add(label, value) { _rows.add([label, value]) }

  print() {
    var most = _rows.reduce(1) {|most, row| most.max(row[1]) }
    for (row in _rows) {
      var bar = "■" * (row[1] / most * _width).ceil
      System.print("%(Text.pad(row[0], 9))%(bar) %(row[1])")
    }
  }
}
