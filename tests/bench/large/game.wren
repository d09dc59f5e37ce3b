// A turn-based dungeon game that plays itself: levels, sight, paths, items, spells, monsters, quests and a log.
// Each round is a few turns, and a new game begins after 24 rounds. ../stretchables.js says how `Rounds` and the
// expected output work.

class Dice {
  construct new(seed) {
    _state = seed
  }

  below(limit) {
    _state = _state * 16807 % 2147483647
    return _state % limit
  }

  between(low, high) { low + below(high - low + 1) }
  chance(percent) { below(100) < percent }
  pick(list) { list[below(list.count)] }

  // Rolls dice written as "2d6" or "1d4+1".
  roll(notation) {
    var parts = notation.split("+")
    var dice = parts[0].split("d").map {|part| Num.fromString(part) }.toList
    var total = parts.count > 1 ? Num.fromString(parts[1]) : 0
    for (i in 1..dice[0]) total = total + between(1, dice[1])
    return total
  }

  weighted(entries) {
    var left = below(entries.reduce(0) {|sum, entry| sum + entry["weight"] })
    for (entry in entries) {
      left = left - entry["weight"]
      if (left < 0) return entry
    }
  }
}

class Point {
  construct new(x, y) {
    _x = x
    _y = y
  }

  static directions {
    if (__directions == null) __directions = [Point.new(1, 0), Point.new(0, 1), Point.new(-1, 0), Point.new(0, -1)]
    return __directions
  }

  x { _x }
  y { _y }
  key { _y * 100 + _x }
  length { _x.abs + _y.abs }
  neighbours { Point.directions.map {|direction| this + direction } }
  distanceTo(other) { (other - this).length }
  +(other) { Point.new(_x + other.x, _y + other.y) }
  -(other) { Point.new(_x - other.x, _y - other.y) }
  ==(other) { other is Point && _x == other.x && _y == other.y }
  !=(other) { !(this == other) }

  between(other) {
    var offset = other - this
    var steps = offset.x.abs.max(offset.y.abs)
    if (steps < 2) return []
    return (1...steps).map {|i| Point.new((_x + offset.x * i / steps).round, (_y + offset.y * i / steps).round) }
  }
}

class Pick {
  static lowest(items, score) {
    var best = null
    var bestScore = Num.infinity
    for (item in items) {
      var value = score.call(item)
      if (value < bestScore) {
        best = item
        bestScore = value
      }
    }
    return best
  }

  static first(items, test) {
    for (item in items) {
      if (test.call(item)) return item
    }
  }
}

class Events {
  construct new() {
    _listeners = {}
  }

  on(name, listener) {
    if (!_listeners.containsKey(name)) _listeners[name] = []
    _listeners[name].add(listener)
  }

  emit(name, subject) {
    for (listener in _listeners[name] || []) listener.call(subject)
  }
}

class Log {
  construct new(capacity) {
    _capacity = capacity
    _lines = []
    _repeats = 1
    _checksum = 0
  }

  checksum { _checksum }
  recent(count) { _lines.skip((_lines.count - count).max(0)) }

  add(message) {
    var first = message.codePoints[0]
    var line = (first >= 97 ? String.fromCodePoint(first - 32) : message[0]) + message[1..-1] + "."
    _checksum = (_checksum * 131 + line.count * 7 + line.bytes[-2]) % 99991
    if (line == _last) {
      _repeats = _repeats + 1
      _lines[-1] = "%(line) (x%(_repeats))"
      return
    }
    _last = line
    _repeats = 1
    _lines.add(line)
    if (_lines.count > _capacity) _lines.removeAt(0)
  }
}

class Room {
  construct new(left, top, width, height) {
    _columns = left...left + width
    _rows = top...top + height
  }

  columns { _columns }
  rows { _rows }
  centre { Point.new(((_columns.from + _columns.to) / 2).floor, ((_rows.from + _rows.to) / 2).floor) }
  anywhere(dice) { Point.new(dice.between(_columns.min, _columns.max - 1), dice.between(_rows.min, _rows.max - 1)) }
}

class Tile {
  construct new(glyph, isSolid) {
    _glyph = glyph
    _isSolid = isSolid
  }

  glyph { _glyph }
  isSolid { _isSolid }
  enter(actor, game) {}
}

class Trap is Tile {
  construct new() { super("^", false) }

  enter(actor, game) {
    if (game.dice.chance(actor.agility * 10)) return game.say("%(actor) steps over a trap")
    game.say("darts fly at %(actor)")
    actor.hurt(game.dice.roll("1d3"), "steel", null)
    actor.afflict(Poison.new(3))
  }
}

class Spring is Tile {
  construct new() { super("~", false) }

  enter(actor, game) {
    actor.cure("burning")
    actor.heal(2)
  }
}

var Wall = Tile.new("#", true)
var Floor = Tile.new(".", false)
var Stairs = Tile.new(">", false)

class Level {
  construct new(width, height) {
    _width = width
    _height = height
    _tiles = List.filled(width * height, Wall)
    _rooms = []
    _items = {}
    _actors = []
  }

  rooms { _rooms }
  actors { _actors }
  exit { _rooms[-1].centre }
  contains(point) { point.x >= 0 && point.y >= 0 && point.x < _width && point.y < _height }
  [point] { contains(point) ? _tiles[point.y * _width + point.x] : Wall }
  [point]=(tile) { _tiles[point.y * _width + point.x] = tile }
  actorAt(point) { Pick.first(_actors) {|actor| actor.isAlive && actor.position == point } }
  isFree(point) { !this[point].isSolid && actorAt(point) == null }
  isClear(from, to) { from.between(to).all {|point| !this[point].isSolid } }
  hasItems(point) { _items.containsKey(point.key) }
  takeItems(point) { _items.remove(point.key) || [] }
  drop(item, point) { _items[point.key] = takeItems(point) + [item] }

  dig(room) {
    for (y in room.rows) {
      for (x in room.columns) this[Point.new(x, y)] = Floor
    }
    if (!_rooms.isEmpty) tunnel(_rooms[-1].centre, room.centre)
    _rooms.add(room)
  }

  tunnel(from, to) {
    for (x in from.x..to.x) this[Point.new(x, from.y)] = Floor
    for (y in from.y..to.y) this[Point.new(to.x, y)] = Floor
  }

  // The steps from one point to another, last step first.
  path(from, to) {
    var cameFrom = {from.key: from}
    var open = [from]
    while (!open.isEmpty) {
      var here = Pick.lowest(open) {|point| point.distanceTo(to) }
      open.remove(here)
      if (here == to) {
        var steps = []
        while (here != from) {
          steps.add(here)
          here = cameFrom[here.key]
        }
        return steps
      }
      for (next in here.neighbours) {
        if (this[next].isSolid || cameFrom.containsKey(next.key)) continue
        cameFrom[next.key] = here
        open.add(next)
      }
    }
    return []
  }

  draw(centre, radius) {
    var glyphs = {}
    for (actor in _actors) glyphs[actor.position.key] = actor.glyph
    return (-radius..radius).map {|dy|
      return (-radius..radius).map {|dx|
        var point = centre + Point.new(dx, dy)
        return glyphs[point.key] || (hasItems(point) ? "!" : this[point].glyph)
      }.join()
    }.toList
  }
}

class Effect {
  construct new(name, turns) {
    _name = name
    _turns = turns
  }

  name { _name }
  turns { _turns }
  isOver { _turns <= 0 }
  preventsActing { false }
  bonus(stat) { 0 }
  extend(turns) { _turns = _turns.max(turns) }
  tick(actor) { _turns = _turns - 1 }
  toString { "%(_name) %(_turns)" }
}

class Poison is Effect {
  construct new(turns) { super("poisoned", turns) }
  bonus(stat) { stat == "strength" ? -1 : 0 }

  tick(actor) {
    super(actor)
    if (actor.health > 1) actor.hurt(1, "poison", null)
  }
}

class Burning is Effect {
  construct new(turns) { super("burning", turns) }

  tick(actor) {
    actor.hurt(turns, "fire", null)
    super(actor)
  }
}

class Stun is Effect {
  construct new(turns) { super("stunned", turns) }
  preventsActing { true }
  bonus(stat) { stat == "agility" ? -3 : 0 }
}

class Regeneration is Effect {
  construct new(turns) { super("mending", turns) }

  tick(actor) {
    super(actor)
    actor.heal(2)
  }
}

class Boost is Effect {
  construct new(name, turns, bonuses) {
    super(name, turns)
    _bonuses = bonuses
  }

  bonus(stat) { _bonuses[stat] || 0 }
}

class Item {
  construct new(name, price) {
    _name = name
    _price = price
  }

  name { _name }
  price { _price }
  isWanted(hero) { false }
  collect(hero) { hero.pack.add(this) }
  toString { ("aeiou".contains(_name[0]) ? "an " : "a ") + _name }
}

class Gold is Item {
  construct new(amount) { super("purse of %(amount)", amount) }
  collect(hero) { hero.earn(price) }
}

class Food is Item {
  construct new(name, nourishment) {
    super(name, 2)
    _nourishment = nourishment
  }

  isWanted(hero) { hero.hunger >= _nourishment }
  use(hero) { hero.eat(_nourishment) }
}

class Potion is Item {
  construct new(colour, wanted, action) {
    super("%(colour) potion", 8)
    _wanted = wanted
    _action = action
  }

  isWanted(hero) { _wanted.call(hero) }
  use(hero) { _action.call(hero) }
}

class Scroll is Item {
  construct new(spell) {
    super("scroll of %(spell.name)", 12)
    _spell = spell
  }

  isWanted(hero) { hero.enemies.isEmpty && !hero.spells.any {|known| known.name == _spell.name } }
  use(hero) { hero.spells.add(_spell) }
}

class Gear is Item {
  construct new(name, slot, bonuses) {
    super(name, bonuses.values.reduce(3) {|sum, bonus| sum + bonus * 4 })
    _slot = slot
    _bonuses = bonuses
  }

  slot { _slot }
  bonus(stat) { _bonuses[stat] || 0 }
  isWanted(hero) { hero.worn[_slot] == null || hero.worn[_slot].price < price }

  use(hero) {
    var old = hero.worn[_slot]
    hero.worn[_slot] = this
    if (old != null) hero.pack.add(old)
  }
}

class Pack is Sequence {
  construct new(capacity) {
    _capacity = capacity
    _items = []
  }

  iterate(iterator) { _items.iterate(iterator) }
  iteratorValue(iterator) { _items.iteratorValue(iterator) }
  remove(item) { _items.remove(item) }

  add(item) {
    _items.add(item)
    if (count > _capacity) remove(Pick.lowest(_items) {|each| each.price })
  }

  toString {
    var counts = {}
    var names = []
    for (item in this) {
      if (!counts.containsKey(item.name)) names.add(item.name)
      counts[item.name] = (counts[item.name] || 0) + 1
    }
    return names.map {|name| counts[name] > 1 ? "%(name) x%(counts[name])" : name }.join(", ")
  }
}

class Spell {
  construct new(name, cost) {
    _name = name
    _cost = cost
  }

  name { _name }
  cost { _cost }
}

class Firebolt is Spell {
  construct new() { super("firebolt", 4) }
  target(caster) { Pick.first(caster.enemies) {|enemy| caster.distanceTo(enemy) > 1 && !enemy.has("burning") } }

  cast(caster, target) {
    target.hurt(caster.dice.roll("1d6+1"), "fire", caster)
    target.afflict(Burning.new(2))
  }
}

class Thunder is Spell {
  construct new() { super("thunder", 6) }
  near(caster) { caster.enemies.where {|enemy| caster.distanceTo(enemy) <= 3 } }
  target(caster) { near(caster).count > 1 ? caster : null }

  cast(caster, target) {
    for (enemy in near(caster).toList) {
      enemy.hurt(caster.dice.roll("2d3"), "air", caster)
      enemy.afflict(Stun.new(2))
      enemy.moveTo(enemy.stepAwayFrom(caster))
    }
  }
}

class Mend is Spell {
  construct new() { super("mending", 5) }
  target(caster) { Pick.first(caster.friends) {|friend| friend.isWounded && !friend.has("mending") } }
  cast(caster, target) { target.afflict(Regeneration.new(4)) }
}

class Curse is Spell {
  construct new() { super("weakness", 5) }
  target(caster) { Pick.first(caster.enemies) {|enemy| !enemy.has("cursed") } }
  cast(caster, target) { target.afflict(Boost.new("cursed", 5, {"strength": -2, "armour": -1})) }
}

class Loot {
  static potion(dice) {
    var kind = dice.below(3)
    if (kind == 0) return Potion.new("red", Fn.new {|hero| hero.isWounded }) {|hero| hero.heal(dice.roll("3d6")) }
    if (kind == 1) return Potion.new("green", Fn.new {|hero| hero.has("poisoned") }) {|hero| hero.cure("poisoned") }
    return Potion.new("amber", Fn.new {|hero| hero.enemies.count > 1 }) {|hero|
      hero.afflict(Boost.new("raging", 6, {"strength": 3, "speed": 4}))
    }
  }

  static gear(dice, depth) {
    var quality = dice.between(0, depth).min(3)
    var prefix = ["old", "iron", "elven", "runed"][quality]
    return dice.pick([
      Gear.new("%(prefix) sword", "hand", {"strength": quality + 1}),
      Gear.new("%(prefix) coat", "body", {"armour": quality + 1, "speed": -1}),
      Gear.new("%(prefix) ring", "finger", {"agility": quality + 1})
    ])
  }

  static random(dice, depth) {
    return dice.weighted([
      {"weight": 3, "make": Fn.new { Gold.new(dice.roll("%(depth)d8")) }},
      {"weight": 2, "make": Fn.new { Food.new(dice.pick(["apple", "loaf", "eel pie"]), dice.between(15, 30)) }},
      {"weight": 3, "make": Fn.new { potion(dice) }},
      {"weight": 3, "make": Fn.new { gear(dice, depth) }},
      {"weight": 1, "make": Fn.new { Scroll.new(dice.pick([Thunder, Mend, Curse]).new()) }}
    ])["make"].call()
  }
}

class Actor {
  construct new(game, name, stats) {
    _game = game
    _name = name
    _stats = stats
    _health = stats["health"]
    _mana = stats["mana"] || 0
    _energy = 0
    _effects = []
    _spells = []
    _enemies = []
  }

  game { _game }
  dice { _game.dice }
  level { _game.level }
  name { _name }
  glyph { _name[0] }
  stats { _stats }
  health { _health }
  mana { _mana }
  effects { _effects }
  spells { _spells }
  enemies { _enemies }
  position { _position }
  position=(point) { _position = point }
  isAlive { _health > 0 }
  isWounded { _health * 2 < _stats["health"] }
  strength { stat("strength") }
  agility { stat("agility") }
  armour { stat("armour") }
  speed { stat("speed") }
  toString { "the %(_name)" }

  stat(name) { _effects.reduce(_stats[name] || 0) {|sum, effect| sum + effect.bonus(name) } }
  resistance(element) { 0 }
  distanceTo(other) { _position.distanceTo(other.position) }
  sees(other) { distanceTo(other) <= 6 && level.isClear(_position, other.position) }
  friends { level.actors.where {|other| other.side == side && other.isAlive && sees(other) } }
  nearestEnemy { Pick.lowest(_enemies) {|enemy| distanceTo(enemy) * 100 + enemy.health } }
  effect(name) { Pick.first(_effects) {|effect| effect.name == name } }
  has(name) { effect(name) != null }
  heal(amount) { _health = (_health + amount).clamp(0, _stats["health"]) }

  afflict(added) {
    if (!isAlive) return
    if (has(added.name)) return effect(added.name).extend(added.turns)
    _effects.add(added)
    _game.say("%(this) is %(added.name)")
  }

  cure(name) {
    if (_effects.remove(effect(name)) != null) _game.say("%(this) is no longer %(name)")
  }

  hurt(amount, element, attacker) {
    if (!isAlive) return
    var damage = (amount * (1 - resistance(element))).ceil
    _health = _health - damage
    _game.events.emit("damage", {"victim": this, "amount": damage, "element": element})
    if (!isAlive) die(attacker)
  }

  die(killer) {
    _game.say(killer == null ? "%(this) dies" : "%(killer) kills %(this)")
    _game.events.emit("death", this)
  }

  strike(target, verb) {
    var roll = dice.between(1, 20)
    if (roll + agility < 6 + target.agility) {
      _game.say("%(this) misses %(target)")
      return false
    }
    var damage = (dice.roll("1d4") + strength - target.armour).max(1)
    if (roll == 20) damage = damage * 2
    _game.say("%(this) %(verb) %(target) for %(damage)%(roll == 20 ? ", a fine blow" : "")")
    target.hurt(damage, "steel", this)
    return true
  }

  tryCasting() {
    for (spell in _spells.where {|each| each.cost <= _mana }) {
      var target = spell.target(this)
      if (target == null) continue
      _mana = _mana - spell.cost
      _game.say("%(this) casts %(spell.name)")
      spell.cast(this, target)
      return true
    }
    return false
  }

  freeSteps { _position.neighbours.where {|point| level.isFree(point) } }
  stepTowards(other) { Pick.lowest(freeSteps) {|point| point.distanceTo(other.position) } }
  stepAwayFrom(other) { Pick.lowest(freeSteps) {|point| -point.distanceTo(other.position) } }

  moveTo(point) {
    if (point == null || !isAlive) return false
    _position = point
    level[point].enter(this, _game)
    return true
  }

  upkeep() {
    for (effect in _effects.toList) {
      if (isAlive) effect.tick(this)
      if (effect.isOver) cure(effect.name)
    }
    if (_game.turn % 3 == 0 && _mana < stat("mana")) _mana = _mana + 1
  }

  takeTurn() {
    _energy = _energy + speed
    while (_energy >= 10 && isAlive) {
      _energy = _energy - 10
      if (_effects.any {|effect| effect.preventsActing }) continue
      _enemies = level.actors.where {|other| other.side != side && other.isAlive && sees(other) }.toList
      act()
    }
    upkeep()
  }
}

class Behaviour {
  idle(monster) {
    if (monster.dice.chance(60)) return
    var step = monster.position + monster.dice.pick(Point.directions)
    if (monster.level.isFree(step)) monster.moveTo(step)
  }

  fight(monster, enemy) {
    if (monster.distanceTo(enemy) > 1) return monster.moveTo(monster.stepTowards(enemy))
    if (monster.strike(enemy, monster.species["verb"])) afterHit(monster, enemy)
  }

  afterHit(monster, enemy) {}
}

class Brute is Behaviour {
  construct new() {}

  afterHit(monster, enemy) {
    if (monster.dice.chance(20)) enemy.afflict(Stun.new(1))
  }
}

class Coward is Behaviour {
  construct new() {}

  fight(monster, enemy) {
    var isAfraid = monster.isWounded && monster.friends.count < 2
    if (!isAfraid || !monster.moveTo(monster.stepAwayFrom(enemy))) super(monster, enemy)
  }
}

class Lurker is Behaviour {
  construct new() {}
  idle(monster) {}
  afterHit(monster, enemy) { enemy.afflict(Poison.new(4)) }

  fight(monster, enemy) {
    if (monster.distanceTo(enemy) <= 3) super(monster, enemy)
  }
}

class Archer is Behaviour {
  construct new() {
    _arrows = 4
  }

  fight(monster, enemy) {
    if (_arrows == 0) return super(monster, enemy)
    if (monster.distanceTo(enemy) == 1 && monster.moveTo(monster.stepAwayFrom(enemy))) return
    _arrows = _arrows - 1
    monster.strike(enemy, "shoots")
  }
}

class Caster is Behaviour {
  construct new() {}

  fight(monster, enemy) {
    if (monster.spells.isEmpty) monster.spells.addAll([Mend.new(), Curse.new(), Firebolt.new()])
    if (!monster.tryCasting()) super(monster, enemy)
  }
}

// Walks between the rooms, as a coroutine.
class Guard is Behaviour {
  construct new() {}

  idle(monster) {
    if (_patrol == null) _patrol = Fiber.new { patrol(monster) }
    _patrol.call()
  }

  patrol(monster) {
    while (true) {
      var steps = monster.level.path(monster.position, monster.dice.pick(monster.level.rooms).centre)
      while (!steps.isEmpty && monster.position.distanceTo(steps[-1]) == 1 && monster.level.isFree(steps[-1])) {
        monster.moveTo(steps.removeAt(-1))
        Fiber.yield()
      }
      for (rest in 1..3) Fiber.yield()
    }
  }
}

var Bestiary = [
  {
    "name": "rat", "weight": 4, "verb": "bites", "behaviour": Coward, "resists": {},
    "stats": {"health": 6, "strength": 0, "agility": 3, "speed": 12}
  },
  {
    "name": "spider", "weight": 2, "verb": "stings", "behaviour": Lurker, "resists": {"poison": 1, "fire": -0.5},
    "stats": {"health": 8, "strength": 1, "agility": 4, "speed": 10}
  },
  {
    "name": "goblin", "weight": 3, "verb": "stabs", "behaviour": Archer, "resists": {},
    "stats": {"health": 9, "strength": 1, "agility": 2, "speed": 9}
  },
  {
    "name": "ogre", "weight": 2, "verb": "clubs", "behaviour": Brute, "resists": {"air": 0.5},
    "stats": {"health": 18, "strength": 4, "armour": 1, "speed": 6}
  },
  {
    "name": "witch", "weight": 2, "verb": "scratches", "behaviour": Caster, "resists": {"fire": 0.5},
    "stats": {"health": 10, "mana": 10, "agility": 1, "speed": 10}
  },
  {
    "name": "knight", "weight": 2, "verb": "slashes", "behaviour": Guard, "resists": {"steel": 0.25},
    "stats": {"health": 13, "strength": 2, "armour": 2, "speed": 8}
  }
]

class Monster is Actor {
  construct new(game, species) {
    var stats = {}
    for (entry in species["stats"]) stats[entry.key] = entry.value
    stats["health"] = stats["health"] + game.depth * 2
    super(game, species["name"], stats)
    _species = species
    _behaviour = species["behaviour"].new()
  }

  side { "dungeon" }
  species { _species }
  worth { (stats["health"] / 3).floor + strength }
  resistance(element) { _species["resists"][element] || 0 }
  act() { enemies.isEmpty ? _behaviour.idle(this) : _behaviour.fight(this, nearestEnemy) }

  die(killer) {
    super(killer)
    if (dice.chance(60)) level.drop(Loot.random(dice, game.depth), position)
  }
}

class Hero is Actor {
  construct new(game, name) {
    super(game, name, {"health": 40, "mana": 10, "strength": 3, "agility": 3, "armour": 0, "speed": 11})
    _pack = Pack.new(8)
    _worn = {}
    _gold = 0
    _hunger = 0
    _rank = 1
    _experience = 0
    _route = []
    spells.add(Firebolt.new())
  }

  side { "town" }
  glyph { "@" }
  pack { _pack }
  worn { _worn }
  gold { _gold }
  hunger { _hunger }
  rank { _rank }
  toString { name }

  stat(name) { _worn.values.reduce(super(name)) {|sum, gear| sum + gear.bonus(name) } }
  eat(amount) { _hunger = (_hunger - amount).max(0) }

  earn(amount) {
    _gold = _gold + amount
    game.events.emit("gold", amount)
  }

  learn(points) {
    _experience = _experience + points
    while (_experience >= _rank.pow(2) * 8) {
      _rank = _rank + 1
      var raised = dice.pick(["strength", "agility", "mana"])
      stats[raised] = stats[raised] + 1
      stats["health"] = stats["health"] + 5
      heal(10)
      game.say("%(this) reaches rank %(_rank) and gains %(raised)")
    }
  }

  upkeep() {
    super()
    _hunger = _hunger + 1
    if (_hunger > 80) {
      afflict(Boost.new("starving", 2, {"strength": -1}))
    } else if (isAlive && game.turn % 4 == 0) {
      heal(1)
    }
  }

  act() { tryPack() || tryCasting() || tryFighting() || tryLooting() || explore() }

  tryPack() {
    var item = Pick.first(_pack) {|each| each.isWanted(this) }
    if (item == null) return false
    _pack.remove(item)
    game.say("%(this) uses %(item)")
    item.use(this)
    return true
  }

  tryFighting() {
    var enemy = nearestEnemy
    if (enemy == null) return false
    if (distanceTo(enemy) == 1) {
      strike(enemy, _worn.containsKey("hand") ? "cuts" : "punches")
      return true
    }
    return walk(enemy.position)
  }

  tryLooting() {
    var spot = Pick.first([position] + position.neighbours.toList) {|point| level.hasItems(point) }
    if (spot == null) return false
    for (item in level.takeItems(spot)) {
      game.say("%(this) finds %(item)")
      item.collect(this)
      game.events.emit("find", item)
    }
    return true
  }

  explore() {
    if (position == level.exit) {
      game.isLeaving = true
    } else if (!walk(level.exit)) {
      game.say("%(this) waits")
    }
  }

  walk(goal) {
    var isStale = _route.isEmpty || _route[0] != goal || position.distanceTo(_route[-1]) != 1
    if (isStale) _route = level.path(position, goal)
    return !_route.isEmpty && level.isFree(_route[-1]) && moveTo(_route.removeAt(-1))
  }

  arrive(point) {
    position = point
    _route.clear()
  }
}

class Merchant {
  construct new(game) {
    _game = game
    _stock = (1..4).map {|i| i % 2 == 0 ? Loot.gear(game.dice, game.depth + 1) : Loot.potion(game.dice) }.toList
  }

  trade(hero) {
    for (item in hero.pack.where {|each| each is Gear && !each.isWanted(hero) }.toList) {
      hero.pack.remove(item)
      hero.earn((item.price / 2).floor)
      _game.say("%(hero) sells %(item)")
    }
    for (item in _stock) {
      if (item.price > hero.gold || (item is Gear && !item.isWanted(hero))) continue
      hero.earn(-item.price)
      item.collect(hero)
      _game.say("%(hero) buys %(item) for %(item.price)")
    }
  }
}

class Quest {
  construct new(game, title, event, goal, measure) {
    _title = title
    _goal = goal
    _progress = 0
    game.events.on(event) {|subject|
      if (isDone) return
      _progress = _progress + measure.call(subject)
      if (isDone) reward(game)
    }
  }

  isDone { _progress >= _goal }
  toString { "%(_title) %((100 * _progress / _goal).floor)\%" }

  reward(game) {
    game.say("the quest '%(_title)' is done")
    game.hero.learn(6)
    Loot.gear(game.dice, 3).collect(game.hero)
  }
}

class Builder {
  construct new(game) {
    _game = game
    _dice = game.dice
    _level = Level.new(24, 12)
  }

  build() {
    for (cell in [[0, 0], [1, 0], [2, 0], [2, 1], [1, 1]]) {
      var left = cell[0] * 8 + _dice.between(1, 2)
      _level.dig(Room.new(left, cell[1] * 6 + 1, _dice.between(4, 5), _dice.between(3, 4)))
    }
    _level.rooms.skip(1).each {|room| furnish(room) }
    _level[_level.exit] = Stairs
    return _level
  }

  furnish(room) {
    if (_dice.chance(60)) _level[room.anywhere(_dice)] = _dice.chance(60) ? Trap.new() : Spring.new()
    if (_dice.chance(70)) _level.drop(Loot.random(_dice, _game.depth), room.centre)
    for (i in 1.._dice.between(1, 2)) {
      var spot = room.anywhere(_dice)
      if (!_level.isFree(spot)) continue
      var monster = Monster.new(_game, _dice.weighted(Bestiary))
      monster.position = spot
      _level.actors.add(monster)
    }
  }
}

class Screen {
  static bar(value, most) {
    var filled = (10 * value / most).ceil.clamp(0, 10)
    return "[" + "=" * filled + " " * (10 - filled) + "]"
  }

  static panel(game) {
    var hero = game.hero
    return [
      "%(hero.name), rank %(hero.rank), %(hero.gold) gold",
      "health %(bar(hero.health, hero.stats["health"])) mana %(bar(hero.mana, hero.stats["mana"]))",
      hero.effects.isEmpty ? "well" : hero.effects.join(", "),
      hero.pack.toString,
      game.quests.where {|quest| !quest.isDone }.join(", ")
    ]
  }

  static render(game) {
    var view = game.level.draw(game.hero.position, 2)
    var panel = panel(game)
    var rows = (0...view.count).map {|i| "%(view[i]) | %(panel[i])".trimEnd() }.toList
    rows.addAll(game.log.recent(3))
    return rows.join("\n")
  }
}

class Game {
  construct new(seed) {
    _dice = Dice.new(seed)
    _events = Events.new()
    _log = Log.new(20)
    _turn = 0
    _depth = 0
    _kills = 0
    _hero = Hero.new(this, _dice.pick(["Ada", "Brand", "Corin", "Dagny"]))
    _quests = [
      Quest.new(this, "Vermin", "death", 3) {|actor| ["rat", "spider"].contains(actor.name) ? 1 : 0 },
      Quest.new(this, "Savings", "gold", 25) {|amount| amount.max(0) },
      Quest.new(this, "Kindling", "damage", 40) {|hit| hit["element"] == "fire" ? hit["amount"] : 0 },
      Quest.new(this, "Apothecary", "find", 2) {|item| item is Potion ? 1 : 0 }
    ]
    _events.on("death") {|actor|
      if (actor == _hero) return
      _kills = _kills + 1
      _hero.learn(actor.worth)
    }
    descend()
  }

  dice { _dice }
  events { _events }
  log { _log }
  turn { _turn }
  depth { _depth }
  hero { _hero }
  level { _level }
  quests { _quests }
  isLeaving=(value) { _isLeaving = value }
  say(message) { _log.add(message) }

  descend() {
    _isLeaving = false
    _depth = _depth + 1
    if (_depth > 1) Merchant.new(this).trade(_hero)
    _level = Builder.new(this).build()
    _level.actors.insert(0, _hero)
    _hero.arrive(_level.rooms[0].centre)
    say("%(_hero) comes to level %(_depth)")
  }

  revive() {
    _hero.heal(1000)
    _hero.effects.clear()
    _hero.earn(-(_hero.gold / 2).floor)
    say("%(_hero) wakes at a shrine")
    descend()
  }

  playTurn() {
    _turn = _turn + 1
    for (actor in _level.actors) {
      if (actor.isAlive) actor.takeTurn()
    }
    if (!_hero.isAlive) return revive()
    for (fallen in _level.actors.where {|actor| !actor.isAlive }.toList) _level.actors.remove(fallen)
    if (_isLeaving) descend()
  }

  toString {
    var screen = Screen.render(this).bytes.reduce(0) {|sum, byte| (sum * 31 + byte) % 99991 }
    return "turn %(_turn), level %(_depth), health %(_hero.health), %(_kills) kills, %(_log.checksum) %(screen)"
  }
}

var game
for (round in 0...Rounds) {
  if (round % 24 == 0) game = Game.new(20240)
  for (turn in 1..12) game.playTurn()
  System.print(game)
}
// expect: turn 12, level 1, health 45, 1 kills, 8367 12349
// expect: turn 24, level 1, health 39, 2 kills, 84088 14101
// expect: turn 36, level 1, health 16, 2 kills, 89219 89501
// expect: turn 48, level 1, health 16, 5 kills, 74275 81483
// expect: turn 60, level 2, health 29, 6 kills, 66526 30597
// expect: turn 72, level 2, health 24, 9 kills, 99954 16188
// expect: turn 84, level 2, health 23, 9 kills, 43828 44348
// expect: turn 96, level 2, health 17, 11 kills, 53005 14526
// expect: turn 108, level 3, health 20, 11 kills, 12525 50957
// expect: turn 120, level 3, health 33, 13 kills, 34875 4793
// expect: turn 132, level 3, health 31, 15 kills, 66556 31849
// expect: turn 144, level 3, health 30, 17 kills, 17801 29662
// expect: turn 156, level 4, health 41, 17 kills, 37503 4481
// expect: turn 168, level 4, health 42, 19 kills, 84081 75434
// expect: turn 180, level 4, health 45, 19 kills, 72016 21867
// expect: turn 192, level 4, health 43, 21 kills, 47433 96685
// expect: turn 204, level 4, health 40, 23 kills, 86415 5886
// expect: turn 216, level 4, health 40, 24 kills, 40334 44996
// expect: turn 228, level 5, health 31, 24 kills, 9762 95173
// expect: turn 240, level 5, health 30, 26 kills, 27717 22256
// expect: turn 252, level 5, health 49, 28 kills, 26367 44673
// expect: turn 264, level 5, health 49, 28 kills, 32959 92111
// expect: turn 276, level 6, health 49, 29 kills, 85570 53833
// expect: turn 288, level 6, health 47, 30 kills, 24145 24474
