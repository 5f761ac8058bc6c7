const JOINTS = 24;
const POSES = 300000;

function setJoint(joint, axis, t) {
  for (let i = 0; i < 16; i++) joint[i] = 0;
  for (let i = 0; i < 4; i++) joint[i * 5] = 1;
  const other = (axis + 1) % 3;
  const cosine = (1 - t * t) / (1 + t * t), sine = 2 * t / (1 + t * t);
  joint[axis * 5] = joint[other * 5] = cosine;
  joint[axis * 4 + other] = -sine;
  joint[other * 4 + axis] = sine;
  joint[axis * 4 + 3] = 1;
}

// The innermost loop is written out, since V8 does not unroll.
function multiply(product, a, b) {
  for (let row = 0; row < 16; row += 4) {
    const x = a[row], y = a[row + 1], z = a[row + 2], w = a[row + 3];
    for (let column = 0; column < 4; column++) {
      product[row + column] = x * b[column] + y * b[4 + column] + z * b[8 + column] + w * b[12 + column];
    }
  }
}

function main() {
  const joints = Array.from({ length: JOINTS }, () => new Float64Array(16));
  joints.forEach((joint, i) => setJoint(joint, i % 3, i / 50));
  let hand = new Float64Array(16), spare = new Float64Array(16), reach = 0;
  for (let pose = 0; pose < POSES; pose++) {
    setJoint(hand, pose % 3, pose / POSES);
    for (let i = 0; i < JOINTS; i++) {
      multiply(spare, hand, joints[i]);
      const held = hand;
      hand = spare;
      spare = held;
    }
    reach += hand[3] + hand[7] + hand[11];
  }
  console.log(reach.toFixed(6));
}

main();
