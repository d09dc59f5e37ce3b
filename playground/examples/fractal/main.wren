// A Julia set. Each pixel is a complex number z, colored by
// how soon repeating z = z² + c flings it away.
import "canvas" for Canvas, Color

// Try other values of c, such as 0.285 and 0.01.
var Real = -0.7269
var Imaginary = 0.1889
var Limit = 400

class Julia {
  static escapeTime(x, y) {
    for (step in 0...Limit) {
      if (x * x + y * y > 4) return step
      var nextX = x * x - y * y + Real
      y = 2 * x * y + Imaginary
      x = nextX
    }
    return Limit
  }
}

var palette = (0..Limit).map {|step|
  var heat = (step / Limit).sqrt
  return Color.hsl(225 + heat * 200, 75, 4 + heat * 80)
}.toList

var width = 600
var height = 400
var canvas = Canvas.new(width, height)
var scale = 3.2 / width

for (row in 0...height) {
  var y = (row - height / 2) * scale
  for (column in 0...width) {
    var x = (column - width / 2) * scale
    canvas.pixel(column, row, palette[Julia.escapeTime(x, y)])
  }
}
System.print("Painted %(width * height) pixels.")
