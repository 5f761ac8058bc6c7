const COUNT = 200000;
const ROUNDS = 6;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

function randomList(count) {
  const items = new Int32Array(count);
  for (let i = 0; i < count; i++) items[i] = random(1000000);
  return items;
}

function quicksort(items, low, high) {
  if (low >= high) return;
  const pivot = items[(low + high) >> 1];
  let left = low, right = high;
  while (left <= right) {
    while (items[left] < pivot) left++;
    while (items[right] > pivot) right--;
    if (left <= right) {
      const held = items[left];
      items[left++] = items[right];
      items[right--] = held;
    }
  }
  quicksort(items, low, right);
  quicksort(items, left, high);
}

function mergeSort(items, spare, low, high) {
  if (low >= high) return;
  const middle = (low + high) >> 1;
  mergeSort(items, spare, low, middle);
  mergeSort(items, spare, middle + 1, high);
  for (let i = low; i <= high; i++) spare[i] = items[i];
  let left = low, right = middle + 1;
  for (let i = low; i <= high; i++) {
    if (right > high || (left <= middle && spare[left] <= spare[right])) items[i] = spare[left++];
    else items[i] = spare[right++];
  }
}

function checksum(items) {
  let total = 0;
  for (let i = 0; i < items.length; i++) total += items[i] * (i % 100);
  return total;
}

const spare = new Int32Array(COUNT);
for (let round = 0; round < ROUNDS; round++) {
  const first = randomList(COUNT);
  const second = randomList(COUNT);
  quicksort(first, 0, COUNT - 1);
  mergeSort(second, spare, 0, COUNT - 1);
  console.log(checksum(first) - checksum(second));
}
