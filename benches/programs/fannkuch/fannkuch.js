const LARGEST = 10;

function countFlips(order, pile) {
  for (let i = 0; i < order.length; i++) pile[i] = order[i];
  let flips = 0;
  while (pile[0] !== 0) {
    for (let low = 0, high = pile[0]; low < high; low++, high--) {
      const held = pile[low];
      pile[low] = pile[high];
      pile[high] = held;
    }
    flips++;
  }
  return flips;
}

function survey(size) {
  const order = new Int32Array(size).map((_, i) => i);
  const pile = new Int32Array(size);
  const swaps = new Int32Array(size);
  let most = 0, total = 0, level = 1;
  while (level < size) {
    if (swaps[level] < level) {
      const other = level % 2 === 1 ? swaps[level] : 0;
      const held = order[other];
      order[other] = order[level];
      order[level] = held;
      swaps[level]++;
      level = 1;

      const flips = countFlips(order, pile);
      most = Math.max(most, flips);
      total += flips;
    } else {
      swaps[level] = 0;
      level++;
    }
  }
  console.log(`${size} ${most} ${total}`);
}

for (let size = 7; size <= LARGEST; size++) survey(size);
