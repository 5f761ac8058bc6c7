local STATIONS = 12
local MACHINES_PER_STATION = 3
local ORDERS = 60000

local ORDER, DELIVERY, FINISH, BREAKDOWN, REPAIR, CANCELLED = 0, 1, 2, 3, 4, 5

local seed = 42

local function random(bound)
  seed = seed * 48271 % 2147483647
  return seed % bound
end

local function new_tally() return { count = 0, total = 0, worst = 0 } end

local function add(tally, value)
  tally.count, tally.total, tally.worst = tally.count + 1, tally.total + value, math.max(tally.worst, value)
end

local function show(tally, label) print(label .. " " .. tally.count .. " " .. tally.total .. " " .. tally.worst) end

local function enqueue(station, job)
  local due, ahead = job.order.due, station.queue
  if not ahead or due < ahead.order.due then
    job.behind, station.queue = ahead, job
    return
  end
  while ahead.behind and ahead.behind.order.due <= due do ahead = ahead.behind end
  job.behind, ahead.behind = ahead.behind, job
end

local function idle_machine(station)
  local machines = station.machines
  for i = 1, #machines do
    local machine = machines[i]
    if not machine.job and not machine.is_broken then return machine end
  end
  return false
end

local function precedes(a, b) return a.time < b.time or (a.time == b.time and a.serial < b.serial) end

local function meld(a, b)
  if not a then return b end
  if not b then return a end
  if precedes(b, a) then a, b = b, a end
  b.sibling, a.child = a.child, b
  return a
end

local function meld_siblings(first)
  if not first or not first.sibling then return first end
  local second = first.sibling
  local rest = second.sibling
  first.sibling, second.sibling = false, false
  return meld(meld(first, second), meld_siblings(rest))
end

local now, events, calendar, placed, stations = 0, 0, false, 0, {}
local lead_times, delays, repairs = new_tally(), new_tally(), new_tally()

local function schedule(delay, kind, job, machine)
  events = events + 1
  local event = {
    time = now + delay, serial = events, kind = kind, job = job, machine = machine, child = false, sibling = false,
  }
  calendar = meld(calendar, event)
  return event
end

local function route(length)
  local steps = false
  for _ = 1, length do steps = { station = stations[1 + random(STATIONS)], work = 5 + random(40), next = steps } end
  return steps
end

local function send(job) schedule(1 + random(30), DELIVERY, job, false) end

local function place_order()
  local jobs = 1 + random(4)
  local order = { placed = now, due = now + 300 + random(400), unfinished = jobs, visits = false }
  for _ = 1, jobs do send({ order = order, steps = route(2 + random(6)), queued_at = 0, behind = false }) end
  placed = placed + 1
  if placed < ORDERS then schedule(1 + random(18), ORDER, false, false) end
end

local function start_next(machine)
  local station = machine.station
  local job = station.queue
  if not job then return end
  station.queue, job.behind = job.behind, false
  job.order.visits = { station = station, waited = now - job.queued_at, next = job.order.visits }
  machine.job, machine.finish = job, schedule(job.steps.work, FINISH, false, machine)
end

local function deliver(job)
  local station = job.steps.station
  job.queued_at = now
  enqueue(station, job)
  local machine = idle_machine(station)
  if machine then start_next(machine) end
end

local function ship(order)
  add(lead_times, now - order.placed)
  if now > order.due then add(delays, now - order.due) end
  local visit = order.visits
  while visit do
    add(visit.station.waits, visit.waited)
    visit = visit.next
  end
end

local function finish(machine)
  local job = machine.job
  machine.job, machine.finish = false, false
  job.steps = job.steps.next
  if not job.steps and random(10) == 0 then job.steps = route(2) end
  if job.steps then
    send(job)
  else
    job.order.unfinished = job.order.unfinished - 1
    if job.order.unfinished == 0 then ship(job.order) end
  end
  start_next(machine)
end

local function break_down(machine)
  machine.is_broken = true
  local job = machine.job
  if job then
    job.steps.work, machine.finish.kind = machine.finish.time - now, CANCELLED
    machine.job, machine.finish = false, false
    deliver(job)
  end
  local outage = 20 + random(100)
  add(repairs, outage)
  schedule(outage, REPAIR, false, machine)
end

local function plan_breakdown(machine) schedule(500 + random(3000), BREAKDOWN, false, machine) end

local function repair(machine)
  machine.is_broken = false
  plan_breakdown(machine)
  start_next(machine)
end

for number = 1, STATIONS do
  local station = { machines = {}, queue = false, waits = new_tally() }
  for i = 1, MACHINES_PER_STATION do
    station.machines[i] = { station = station, job = false, finish = false, is_broken = false }
    plan_breakdown(station.machines[i])
  end
  stations[number] = station
end

place_order()
while lead_times.count < ORDERS do
  local event = calendar
  calendar, now = meld_siblings(event.child), event.time
  event.child = false
  local kind = event.kind
  if kind == ORDER then place_order()
  elseif kind == DELIVERY then deliver(event.job)
  elseif kind == FINISH then finish(event.machine)
  elseif kind == BREAKDOWN then break_down(event.machine)
  elseif kind == REPAIR then repair(event.machine) end
end

print(events)
show(lead_times, "lead times")
show(delays, "delays")
show(repairs, "repairs")
for _, station in ipairs(stations) do show(station.waits, "waits") end
