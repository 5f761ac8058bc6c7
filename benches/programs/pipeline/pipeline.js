const PIPELINES = 300;
const NUMBERS = 100000;

const mapping = (change, next) => (n) => next(change(n));

const keeping = (accepts, next) => (n) => {
  if (accepts(n)) next(n);
};

function differences(next) {
  let previous = 0;
  return (n) => {
    next(Math.abs(n - previous));
    previous = n;
  };
}

function run(offset) {
  let total = 0;
  let sink = (n) => { total += n; };
  sink = mapping((n) => n % 1000, sink);
  sink = differences(sink);
  sink = keeping((n) => n % 8 !== 0, sink);
  sink = mapping((n) => n * 3 + offset, sink);
  for (let n = 0; n < NUMBERS; n++) sink(n);
  return total;
}

let total = 0;
for (let offset = 0; offset < PIPELINES; offset++) total += run(offset);
console.log(total);
