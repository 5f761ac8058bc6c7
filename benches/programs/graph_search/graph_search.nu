// Dijkstra's search of a road map: short-lived queue entries beside a large heap that stays alive.

WIDTH := 400
SEARCHES := 3
UNREACHED := 1_000_000_000

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

class Town {
    roads: [Road]
    distance: int
}

class Road {
    to: Town
    length: int
}

class Visit {
    town: Town
    distance: int
}

// A binary heap, with the nearest visit first.
class Queue {
    visits: [Visit]

    fun add(visit: Visit) {
        visits := self.visits
        at := len(visits)
        push(visits, visit)
        while at > 0 {
            parent := div(at - 1, 2)
            if visits[parent].distance <= visit.distance => break
            visits[at] = visits[parent]
            at = parent
        }
        visits[at] = visit
    }

    fun take(): Visit {
        visits := self.visits
        nearest := visits[0]
        last := pop(visits)
        count := len(visits)
        if count == 0 => return nearest
        at := 0
        while 2 * at + 1 < count {
            child := 2 * at + 1
            if child + 1 < count and visits[child + 1].distance < visits[child].distance => child += 1
            if last.distance <= visits[child].distance => break
            visits[at] = visits[child]
            at = child
        }
        visits[at] = last
        return nearest
    }
}

fun connect(a: Town, b: Town) {
    length := 1 + random(100)
    push(a.roads, Road{to: b, length: length})
    push(b.roads, Road{to: a, length: length})
}

fun road_map(): [Town] {
    towns: [Town]
    for i in 0..WIDTH * WIDTH {
        town := Town{}
        push(towns, town)
        if i % WIDTH > 0 => connect(town, towns[i - 1])
        if i >= WIDTH => connect(town, towns[i - WIDTH])
    }
    return towns
}

fun total_distance(towns: [Town], start: Town): int {
    for town in towns => town.distance = UNREACHED
    start.distance = 0
    queue := Queue{}
    queue.add(Visit{town: start, distance: 0})
    total := 0
    while len(queue.visits) > 0 {
        visit := queue.take()
        if visit.distance > visit.town.distance => continue
        total += visit.distance
        for road in visit.town.roads {
            distance := visit.distance + road.length
            if distance < road.to.distance {
                road.to.distance = distance
                queue.add(Visit{town: road.to, distance: distance})
            }
        }
    }
    return total
}

fun main() {
    towns := road_map()
    for search in 0..SEARCHES => print total_distance(towns, towns[random(len(towns))])
}
