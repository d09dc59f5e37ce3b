// Floating point: bodies under gravity, and the Mandelbrot set.

class Body {
  construct new(x, y, z, vx, vy, vz, mass) {
    _x = x
    _y = y
    _z = z
    _vx = vx
    _vy = vy
    _vz = vz
    _mass = mass
  }

  x { _x }
  y { _y }
  z { _z }
  mass { _mass }
  kineticEnergy { _mass * (_vx * _vx + _vy * _vy + _vz * _vz) / 2 }

  distanceTo(other) {
    var dx = other.x - _x
    var dy = other.y - _y
    var dz = other.z - _z
    return (dx * dx + dy * dy + dz * dz).sqrt
  }

  accelerate(dx, dy, dz, scale) {
    _vx = _vx + dx * scale
    _vy = _vy + dy * scale
    _vz = _vz + dz * scale
  }

  attract(other, dt) {
    var dx = other.x - _x
    var dy = other.y - _y
    var dz = other.z - _z
    var squared = dx * dx + dy * dy + dz * dz
    var pull = dt / (squared * squared.sqrt)
    accelerate(dx, dy, dz, other.mass * pull)
    other.accelerate(dx, dy, dz, -_mass * pull)
  }

  move(dt) {
    _x = _x + _vx * dt
    _y = _y + _vy * dt
    _z = _z + _vz * dt
  }
}

class StarSystem {
  construct new(planets) {
    _bodies = [Body.new(0, 0, 0, 0, 0, 0, 40)]
    for (i in 1..planets) {
      var radius = i * 3
      _bodies.add(Body.new(radius, 0, i / 10, 0, (40 / radius).sqrt, 0, 0.01 / i))
    }
  }

  energy {
    var total = 0
    for (i in 0..._bodies.count) {
      var body = _bodies[i]
      total = total + body.kineticEnergy
      for (j in (i + 1)..._bodies.count) {
        total = total - body.mass * _bodies[j].mass / body.distanceTo(_bodies[j])
      }
    }
    return total
  }

  advance(dt) {
    for (i in 0..._bodies.count) {
      for (j in (i + 1)..._bodies.count) _bodies[i].attract(_bodies[j], dt)
    }
    for (body in _bodies) body.move(dt)
  }
}

var system = StarSystem.new(5)
System.print(system.energy) // expect: -0.097506698177834
for (step in 1..20000) system.advance(0.01)
System.print(system.energy) // expect: -0.09750035760569

var escapes = Fn.new {|cx, cy|
  var x = 0
  var y = 0
  for (i in 0...100) {
    if (x * x + y * y > 4) return true
    var nextX = x * x - y * y + cx
    y = 2 * x * y + cy
    x = nextX
  }
  return false
}

var size = 220
var inside = 0
for (row in 0...size) {
  for (column in 0...size) {
    if (!escapes.call(2.5 * column / size - 2, 2.5 * row / size - 1.25)) inside = inside + 1
  }
}
System.print(inside) // expect: 12047
