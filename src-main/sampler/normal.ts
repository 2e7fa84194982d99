const density = (x: number): number => Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);

/** Phi, to near full precision: a Taylor series in the middle and a continued fraction in the tails. */
export function normalCdf(x: number): number {
  const size = Math.abs(x);
  if (size > 4) {
    let fraction = size;
    for (let k = Math.ceil(6 + 400 / (size * size)); k > 0; k--) fraction = size + k / fraction;
    const tail = density(x) / fraction;
    return x < 0 ? tail : 1 - tail;
  }
  let sum = x;
  for (let k = 3, term = x; Math.abs(term) > 1e-16; k += 2) sum += term *= (x * x) / k;
  return 0.5 + density(x) * sum;
}

/** The inverse of Phi, by bisection: it is only wanted once for each picture. */
export function normalQuantile(p: number): number {
  let [low, high] = [-40, 40];
  for (let i = 0; i < 60; i++) {
    const middle = (low + high) / 2;
    if (normalCdf(middle) < p) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
