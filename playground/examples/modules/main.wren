// Each tab is a module. Run starts the first one, and
// "for" picks the variables to bring in from the others.
import "survey" for Sightings, Place
import "chart" for BarChart as Chart

// "random" and "meta" come with Wren.
import "random" for Random

System.print("Birds seen at %(Place)\n")

var chart = Chart.new(20)
for (bird in Sightings) chart.add(bird[0], bird[1])
chart.print()

var pick = Random.new().sample(Sightings)
System.print("\nBird of the day: %(pick[0])")
