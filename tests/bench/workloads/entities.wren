// A game's update loop: entities with components and states, a grid for neighbours, events and scripted waves.

import "random" for Random

class Point {
  construct new(x, y) {
    _x = x
    _y = y
  }

  x { _x }
  y { _y }

  +(other) { Point.new(_x + other.x, _y + other.y) }
  -(other) { Point.new(_x - other.x, _y - other.y) }
  *(factor) { Point.new(_x * factor, _y * factor) }

  length { (_x * _x + _y * _y).sqrt }
  withLength(wanted) { length == 0 ? this : this * (wanted / length) }

  distanceSquared(other) {
    var dx = _x - other.x
    var dy = _y - other.y
    return dx * dx + dy * dy
  }
}

class Events {
  construct new() {
    _handlers = {}
  }

  on(name, handler) {
    if (!_handlers.containsKey(name)) _handlers[name] = []
    _handlers[name].add(handler)
  }

  emit(name, subject) {
    for (handler in _handlers[name] || []) handler.call(subject)
  }
}

// Sorts entities into square cells, so that finding neighbours is cheap.
class Grid {
  construct new(cellSize) {
    _cellSize = cellSize
    _cells = {}
  }

  cellOf(coordinate) { (coordinate / _cellSize).floor }
  key(column, row) { column * 1000 + row }

  rebuild(entities) {
    _cells.clear()
    for (entity in entities) {
      var key = key(cellOf(entity.position.x), cellOf(entity.position.y))
      var cell = _cells[key]
      if (cell == null) cell = _cells[key] = []
      cell.add(entity)
    }
  }

  nearest(center, radius, accepts) {
    var best = null
    var bestDistance = radius * radius
    for (column in cellOf(center.x - radius)..cellOf(center.x + radius)) {
      for (row in cellOf(center.y - radius)..cellOf(center.y + radius)) {
        var cell = _cells[key(column, row)]
        if (cell == null) continue
        for (entity in cell) {
          var distance = center.distanceSquared(entity.position)
          if (distance < bestDistance && accepts.call(entity)) {
            best = entity
            bestDistance = distance
          }
        }
      }
    }
    return best
  }
}

class Entity {
  construct new(kind, team, position) {
    _kind = kind
    _team = team
    _position = position
    _components = []
    _isAlive = true
  }

  kind { _kind }
  team { _team }
  isAlive { _isAlive }
  position { _position }
  position=(position) { _position = position }

  with(component) {
    component.entity = this
    _components.add(component)
    return this
  }

  get(type) {
    for (component in _components) {
      if (component is type) return component
    }
    return null
  }

  isEnemyOf(other) { _isAlive && _kind == "soldier" && _team != other.team }
  destroy() { _isAlive = false }

  update(world, dt) {
    for (component in _components) {
      if (_isAlive) component.update(world, dt)
    }
  }
}

class Component {
  entity { _entity }
  entity=(entity) { _entity = entity }
  update(world, dt) {}
}

class Motion is Component {
  construct new(velocity) {
    _velocity = velocity
  }

  velocity=(velocity) { _velocity = velocity }

  update(world, dt) {
    var next = entity.position + _velocity * dt
    if (next.x < 0 || next.x > world.size) _velocity = Point.new(-_velocity.x, _velocity.y)
    if (next.y < 0 || next.y > world.size) _velocity = Point.new(_velocity.x, -_velocity.y)
    entity.position = next
  }
}

class Lifetime is Component {
  construct new(seconds) {
    _left = seconds
  }

  update(world, dt) {
    _left = _left - dt
    if (_left <= 0) entity.destroy()
  }
}

class Health is Component {
  construct new(points) {
    _points = _full = points
  }

  isLow { _points < _full / 3 }

  hurt(world, damage) {
    _points = _points - damage
    world.events.emit("hit", entity)
    if (_points > 0) return
    entity.destroy()
    world.events.emit("death", entity)
  }

  update(world, dt) { _points = (_points + dt).min(_full) }
}

class Weapon is Component {
  construct new(reloadTime) {
    _reloadTime = reloadTime
    _wait = 0
  }

  fireAt(world, target) {
    if (_wait > 0) return
    _wait = _reloadTime
    world.spawn(Entity.new("bullet", entity.team, entity.position).
        with(Motion.new((target.position - entity.position).withLength(90))).
        with(Warhead.new(9)).
        with(Lifetime.new(0.8)))
  }

  update(world, dt) { _wait = (_wait - dt).max(0) }
}

class Warhead is Component {
  construct new(damage) {
    _damage = damage
  }

  update(world, dt) {
    var victim = world.grid.nearest(entity.position, 4) {|other| other.isEnemyOf(entity) }
    if (victim == null) return
    victim.get(Health).hurt(world, _damage)
    entity.destroy()
  }
}

class Brain is Component {
  construct new() {
    _state = "wander"
    _untilLook = 0
  }

  steer(direction, speed) { entity.get(Motion).velocity = direction.withLength(speed) }

  look(world) {
    _target = world.grid.nearest(entity.position, 60) {|other| other.isEnemyOf(entity) }
    if (_target == null) {
      _state = "wander"
      steer(world.randomDirection(), 20)
    } else {
      _state = entity.get(Health).isLow ? "flee" : "attack"
    }
  }

  update(world, dt) {
    _untilLook = _untilLook - dt
    if (_untilLook <= 0 || (_target && !_target.isAlive)) {
      _untilLook = 0.5
      look(world)
    }

    if (_state == "attack") {
      var offset = _target.position - entity.position
      steer(offset, offset.length > 30 ? 25 : 5)
      entity.get(Weapon).fireAt(world, _target)
    } else if (_state == "flee") {
      steer(entity.position - _target.position, 30)
    }
  }
}

class World {
  construct new(size) {
    _size = size
    _random = Random.new(2024)
    _grid = Grid.new(40)
    _events = Events.new()
    _entities = []
    _arrivals = []
    _scripts = []
  }

  size { _size }
  grid { _grid }
  events { _events }
  entities { _entities }

  randomDirection() { Point.new(_random.float(-1, 1), _random.float(-1, 1)) }
  randomPosition() { Point.new(_random.float(_size), _random.float(_size)) }

  spawn(entity) { _arrivals.add(entity) }
  start(script) { _scripts.add(Fiber.new(script)) }

  static wait(seconds) {
    while (seconds > 0) seconds = seconds - Fiber.yield()
  }

  update(dt) {
    for (script in _scripts) {
      if (!script.isDone) script.call(dt)
    }
    _entities.addAll(_arrivals)
    _arrivals.clear()
    _grid.rebuild(_entities)
    for (entity in _entities) entity.update(this, dt)
    _entities = _entities.where {|entity| entity.isAlive }.toList
  }
}

var world = World.new(600)
var losses = {"red": 0, "blue": 0}
var hits = 0

world.events.on("hit") {|entity| hits = hits + 1 }
world.events.on("death") {|entity| losses[entity.team] = losses[entity.team] + 1 }
world.events.on("death") {|entity|
  for (i in 1..6) {
    world.spawn(Entity.new("spark", null, entity.position).
        with(Motion.new(world.randomDirection() * 40)).
        with(Lifetime.new(0.6)))
  }
}

for (team in ["red", "blue"]) {
  world.start {
    while (true) {
      for (i in 1..40) {
        world.spawn(Entity.new("soldier", team, world.randomPosition()).
            with(Health.new(40)).
            with(Weapon.new(0.7)).
            with(Brain.new()).
            with(Motion.new(Point.new(0, 0))))
      }
      World.wait(3)
    }
  }
}

for (frame in 1..450) world.update(1 / 30)
System.print("%(hits) %(losses["red"]) %(losses["blue"])") // expect: 1491 112 112
System.print(world.entities.count) // expect: 251
System.print(world.entities.reduce(0) {|sum, entity| sum + entity.position.length }) // expect: 116106.03266289
