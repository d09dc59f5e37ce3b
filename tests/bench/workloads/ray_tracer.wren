// A ray tracer with shadows, highlights and reflections, written with immutable vectors.

class Vector {
  construct new(x, y, z) {
    _x = x
    _y = y
    _z = z
  }

  x { _x }
  y { _y }
  z { _z }

  +(other) { Vector.new(_x + other.x, _y + other.y, _z + other.z) }
  -(other) { Vector.new(_x - other.x, _y - other.y, _z - other.z) }
  *(factor) { Vector.new(_x * factor, _y * factor, _z * factor) }
  - { this * -1 }

  dot(other) { _x * other.x + _y * other.y + _z * other.z }

  cross(other) {
    return Vector.new(_y * other.z - _z * other.y, _z * other.x - _x * other.z, _x * other.y - _y * other.x)
  }

  length { dot(this).sqrt }
  unit { this * (1 / length) }
  reflect(normal) { this - normal * (2 * dot(normal)) }
}

class Color {
  construct new(red, green, blue) {
    _red = red
    _green = green
    _blue = blue
  }

  static gray(level) { Color.new(level, level, level) }

  red { _red }
  green { _green }
  blue { _blue }

  +(other) { Color.new(_red + other.red, _green + other.green, _blue + other.blue) }

  *(other) {
    if (other is Num) return Color.new(_red * other, _green * other, _blue * other)
    return Color.new(_red * other.red, _green * other.green, _blue * other.blue)
  }

  static toByte(channel) { (channel.clamp(0, 1).sqrt * 255).round }
  packed { Color.toByte(_red) << 16 | Color.toByte(_green) << 8 | Color.toByte(_blue) }
}

var Black = Color.gray(0)
var Epsilon = 0.0001

class Ray {
  construct new(origin, direction) {
    _origin = origin
    _direction = direction
  }

  origin { _origin }
  direction { _direction }
  at(distance) { _origin + _direction * distance }
}

class Hit {
  construct new(shape, distance) {
    _shape = shape
    _distance = distance
  }

  shape { _shape }
  distance { _distance }
}

class Material {
  construct new(color, shininess, reflectivity) {
    _color = color
    _shininess = shininess
    _reflectivity = reflectivity
  }

  shininess { _shininess }
  reflectivity { _reflectivity }
  colorAt(point) { _color }
}

class Checkered is Material {
  construct new(light, dark) {
    super(light, 8, 0.2)
    _dark = dark
  }

  colorAt(point) { (point.x.floor + point.z.floor) % 2 == 0 ? super.colorAt(point) : _dark }
}

class Shape {
  construct new(material) {
    _material = material
  }

  material { _material }
  hitAt(distance) { distance > Epsilon ? Hit.new(this, distance) : null }
}

class Sphere is Shape {
  construct new(center, radius, material) {
    super(material)
    _center = center
    _radius = radius
  }

  normalAt(point) { (point - _center).unit }

  intersect(ray) {
    var toCenter = _center - ray.origin
    var along = toCenter.dot(ray.direction)
    var discriminant = _radius * _radius - toCenter.dot(toCenter) + along * along
    if (discriminant < 0) return null
    return hitAt(along - discriminant.sqrt)
  }
}

class Plane is Shape {
  construct new(normal, offset, material) {
    super(material)
    _normal = normal
    _offset = offset
  }

  normalAt(point) { _normal }

  intersect(ray) {
    var approach = _normal.dot(ray.direction)
    if (approach.abs < Epsilon) return null
    return hitAt((_offset - _normal.dot(ray.origin)) / approach)
  }
}

class Triangle is Shape {
  construct new(a, b, c, material) {
    super(material)
    _corner = a
    _first = b - a
    _second = c - a
    _normal = _first.cross(_second).unit
  }

  normalAt(point) { _normal }

  intersect(ray) {
    var across = ray.direction.cross(_second)
    var determinant = _first.dot(across)
    if (determinant.abs < Epsilon) return null

    var offset = ray.origin - _corner
    var u = offset.dot(across) / determinant
    if (u < 0 || u > 1) return null

    var up = offset.cross(_first)
    var v = ray.direction.dot(up) / determinant
    if (v < 0 || u + v > 1) return null
    return hitAt(_second.dot(up) / determinant)
  }
}

class Light {
  construct new(position, color) {
    _position = position
    _color = color
  }

  position { _position }
  color { _color }
}

class Camera {
  construct new(position, target) {
    _position = position
    _forward = (target - position).unit
    _right = Vector.new(0, 1, 0).cross(_forward).unit
    _up = _forward.cross(_right)
  }

  rayThrough(x, y) { Ray.new(_position, (_forward + _right * x + _up * y).unit) }
}

class Scene {
  construct new() {
    _shapes = []
    _lights = []
    _rays = 0
  }

  static maxBounces { 3 }
  rays { _rays }

  add(item) {
    (item is Light ? _lights : _shapes).add(item)
  }

  nearestHit(ray) {
    _rays = _rays + 1
    var nearest = null
    for (shape in _shapes) {
      var hit = shape.intersect(ray)
      if (hit && (!nearest || hit.distance < nearest.distance)) nearest = hit
    }
    return nearest
  }

  sky(ray) { Color.new(0.3, 0.45, 0.7) * (1 - ray.direction.y.max(0)) }

  trace(ray, bounces) {
    var hit = nearestHit(ray)
    if (!hit) return sky(ray)

    var material = hit.shape.material
    var point = ray.at(hit.distance)
    var normal = hit.shape.normalAt(point)
    if (normal.dot(ray.direction) > 0) normal = -normal
    var mirrored = ray.direction.reflect(normal)

    var color = _lights.reduce(material.colorAt(point) * 0.05) {|sum, light|
      return sum + illuminate(light, material, point, normal, mirrored)
    }
    if (bounces == Scene.maxBounces || material.reflectivity == 0) return color
    return color + trace(Ray.new(point, mirrored), bounces + 1) * material.reflectivity
  }

  illuminate(light, material, point, normal, mirrored) {
    var toLight = light.position - point
    var direction = toLight.unit
    var diffuse = direction.dot(normal)
    if (diffuse <= 0) return Black

    var obstacle = nearestHit(Ray.new(point, direction))
    if (obstacle && obstacle.distance < toLight.length) return Black

    var highlight = direction.dot(mirrored).max(0).pow(material.shininess)
    return light.color * material.colorAt(point) * diffuse + light.color * highlight
  }

  render(camera, width, height) {
    var pixels = []
    for (row in 0...height) {
      for (column in 0...width) {
        var ray = camera.rayThrough((column - width / 2) / width, (height / 2 - row) / width)
        pixels.add(trace(ray, 0).packed)
      }
    }
    return pixels
  }
}

var scene = Scene.new()
scene.add(Plane.new(Vector.new(0, 1, 0), 0, Checkered.new(Color.gray(0.8), Color.gray(0.1))))
for (i in 0...5) {
  var material = Material.new(Color.new(1 - i / 5, 0.3, i / 5), 20 + i * 10, i / 8)
  scene.add(Sphere.new(Vector.new(i * 1.5 - 3, 0.7, (i - 2).abs * 0.8), 0.7, material))
}
var mirror = Material.new(Color.gray(0.1), 90, 0.8)
scene.add(Triangle.new(Vector.new(-4, 0, 4), Vector.new(4, 0, 4.5), Vector.new(0, 4, 4), mirror))
scene.add(Light.new(Vector.new(-5, 6, -4), Color.new(0.7, 0.6, 0.5)))
scene.add(Light.new(Vector.new(4, 5, -2), Color.new(0.3, 0.35, 0.45)))

var pixels = scene.render(Camera.new(Vector.new(0.3, 2.5, -7), Vector.new(0, 0.8, 0)), 144, 108)
System.print(scene.rays) // expect: 73546
System.print(pixels.reduce(0) {|sum, pixel| (sum * 31 + pixel) % 1000003 }) // expect: 133047
