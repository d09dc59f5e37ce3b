// Whatever you draw is repeated around the center.
import "canvas" for Canvas, Color, Keyboard, Pointer

var Copies = 12
var Middle = 260
var Night = "#12101c"

var canvas = Canvas.new(Middle * 2, Middle * 2)
canvas.clear(Night)

var hue = 0
var stroke = Fn.new {|x1, y1, x2, y2|
  hue = hue + 1.5
  var color = Color.hsl(hue, 85, 65)
  for (copy in 0...Copies) {
    var cos = (Num.tau * copy / Copies).cos
    var sin = (Num.tau * copy / Copies).sin
    canvas.line(
      Middle + x1 * cos - y1 * sin, Middle + x1 * sin + y1 * cos,
      Middle + x2 * cos - y2 * sin, Middle + x2 * sin + y2 * cos,
      2.5, color)
  }
}

// A flourish, to start you off.
for (r in 20..150) {
  stroke.call(r, (r / 14).sin * 24, r + 1, ((r + 1) / 14).sin * 24)
}

var last = null
canvas.onFrame {
  if (Keyboard.wasPressed("space")) canvas.clear(Night)

  var here = [Pointer.x - Middle, Pointer.y - Middle]
  if (last && (last[0] != here[0] || last[1] != here[1])) {
    stroke.call(last[0], last[1], here[0], here[1])
  }
  last = Pointer.isDown ? here : null
}

System.print("Drag to draw. Space clears.")
