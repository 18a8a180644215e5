// Student's t distribution for whole degrees of freedom, by its finite series (Abramowitz and Stegun, 26.7.3 and 26.7.4).

/** The chance that |T| is at least |t|. */
export function twoSidedTail(t: number, degrees: number): number {
  const angle = Math.atan(Math.abs(t) / Math.sqrt(degrees));
  const isOdd = degrees % 2 === 1;
  const cosine = Math.cos(angle);
  let sum = 0;
  for (let power = degrees % 2, term = isOdd ? cosine : 1; power <= degrees - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  const inside = isOdd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
  return Math.max(0, 1 - inside);
}

/** The t whose two-sided tail is `chance`. */
export function criticalValue(chance: number, degrees: number): number {
  let [low, high] = [0, 1e6];
  for (let halving = 0; halving < 64; halving++) {
    const middle = (low + high) / 2;
    if (twoSidedTail(middle, degrees) > chance) low = middle;
    else high = middle;
  }
  return high;
}
