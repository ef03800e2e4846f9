// Round ticks for an axis whose limits have changed. figures/ticks.py chooses those that are drawn.
const superscript = (number) => String(number).replace(/./g, (digit) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(digit)]);

// Sets of values, the finest first.
function* tickCandidates(low, high, axis) {
  const steps = (from, to) => Array.from({ length: Math.ceil(to) - Math.floor(from) + 1 }, (_, i) => Math.floor(from) + i);
  const powers = (base, stride, multiples = [1]) =>
    steps(Math.log(low) / Math.log(base), Math.log(high) / Math.log(base))
      .filter((exponent) => exponent % stride === 0)
      .flatMap((exponent) => multiples.map((multiple) => multiple * base ** exponent));
  if (!axis.logarithmic || high / low < 5) {
    const decade = 10 ** Math.floor(Math.log10((high - low) / 7));
    for (const step of [1, 2, 5, 10, 20].map((multiple) => multiple * decade)) {
      const values = steps(low / step, high / step).map((count) => count * step);
      if (step * 7 >= high - low) yield values.filter((value) => axis.scale !== "SIZE" || Number.isInteger(value));
    }
  } else if (axis.scale === "SIZE") {
    for (const stride of [1, 2, 4, 5, 10]) yield powers(2, stride).filter((value) => value >= 1);
  } else {
    if (high / low < 500) yield powers(10, 1, [1, 2, 5]);
    for (const stride of [1, 2, 3, 6]) yield powers(10, stride);
  }
}

function tickLabel(value, scale, largest) {
  const rounded = (number) => String(Number(number.toPrecision(4)));
  if (scale === "SIZE") return largest > 65536 && Number.isInteger(Math.log2(value)) ? `2${superscript(Math.log2(value))}` : String(value);
  if (scale === "RATIO") return `${rounded(value)}×`;
  if (scale === "TIME") {
    const [unit, size] = [["s", 1e9], ["ms", 1e6], ["µs", 1e3]].find(([, size]) => value >= 0.9995 * size) ?? ["ns", 1];
    return `${rounded(value / size)} ${unit}`;
  }
  if (scale === "LINEAR" || (value >= 1e-3 && value <= 1e5)) return rounded(value);
  const [mantissa, exponent] = value.toExponential(2).split("e").map(Number);
  return `${mantissa === 1 ? "" : `${mantissa}×`}10${superscript(exponent)}`;
}

// Pairs of a place and a label that keep clear of each other, or none. `placeOf` takes a value to its place.
function ticksBetween(low, high, axis, placeOf, horizontal) {
  const isInView = (value) => value >= low && value <= high;
  const half = (label) => (horizontal ? 3.2 * label.length + 3 : 9);
  const areApart = ([a, aLabel], [b, bLabel]) => Math.abs(b - a) >= half(aLabel) + half(bLabel);
  if (axis.names.length) {
    const named = axis.names.filter(([value]) => isInView(value)).map(([value, label]) => [placeOf(value), label]);
    return named.reduce((kept, tick) => (kept.length && !areApart(kept.at(-1), tick) ? kept : [...kept, tick]), []);
  }
  for (const candidate of tickCandidates(low, high, axis)) {
    const values = candidate.filter(isInView);
    const ticks = values.map((value) => [placeOf(value), tickLabel(value, axis.scale, values.at(-1))]);
    if (ticks.length >= 2 && ticks.slice(1).every((tick, i) => areApart(ticks[i], tick))) return ticks;
  }
  return [];
}
