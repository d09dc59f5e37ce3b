// A flock with no leader: each bird only watches its neighbors.
// While it runs, change the colors in onFrame, or Speed in
// bird.wren, and press Apply.
import "canvas" for Canvas, Color, Pointer
import "random" for Random
import "bird" for Bird

var canvas = Canvas.new(640, 480)
var random = Random.new()
var flock = (1..120).map { Bird.new(canvas, random) }.toList

var dusk = (0...120).map {|i|
  return Color.hsl(225 + i * 1.5, 48, 42 + i / 4)
}.toList

canvas.onFrame {|seconds|
  for (i in 0...120) canvas.rect(0, i * 4, 640, 4, dusk[i])
  canvas.circle(470, 410, 56, "#ffe9b8")
  canvas.circle(130, 1000, 590, "#3d2645")
  canvas.circle(560, 1130, 700, "#2a1b36")

  for (bird in flock) {
    bird.follow(flock, seconds)
    if (Pointer.isDown) bird.flee(Pointer.x, Pointer.y, seconds)
    bird.fly(seconds)
    bird.draw()
  }
}

System.print("Press on the sky to scatter the birds.")
