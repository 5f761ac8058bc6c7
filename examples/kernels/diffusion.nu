// The hot loop of heat.noja.

// Each step gives every inner cell the mean of its four neighbours. The edges keep their values.
export fun diffuse(plate: [[float]], steps: int): [[float]] {
    next: [[float]]
    for row in plate => push(next, row[:])
    for step in 0..steps {
        for y in 1..len(plate) - 1 {
            above := plate[y - 1]
            row := plate[y]
            below := plate[y + 1]
            result := next[y]
            for x in 1..len(row) - 1 => result[x] = (above[x] + below[x] + row[x - 1] + row[x + 1]) * 0.25
        }
        previous := plate
        plate = next
        next = previous
    }
    return plate
}
