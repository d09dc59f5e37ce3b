// Any top-level variable can be imported, not only classes.
var Place = "Alder Marsh"

var Sightings = [
  ["Wren", 14],
  ["Robin", 9],
  ["Starling", 40],
  ["Heron", 2]
]
