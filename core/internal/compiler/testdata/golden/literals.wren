var list = [1, "two", false]
var map = {"key": list}
map = "%(list) and %(map.keys.count)"
