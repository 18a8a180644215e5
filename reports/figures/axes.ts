/** Logarithmic, so that 1 and 500,000 can both be read. Where a value is 0, it turns linear below 1. */
export function wideRange(field: string, title: string, values: number[], { isBrief = false } = {}): object {
  const highest = values.reduce((most, value) => Math.max(most, value), 10);
  const hasZero = values.includes(0);
  const decades = Math.ceil(Math.log10(highest));
  const stride = Math.ceil(decades / 7);
  const ticks = Array.from({ length: Math.floor(decades / stride) + 1 }, (_, place) => 10 ** (place * stride));
  const scale = hasZero
    ? { type: 'symlog', domain: [0, 1.5 * highest] }
    : { type: 'log', domain: [0.7 * values.reduce((least, value) => Math.min(least, value), highest), 1.5 * highest] };
  const axis = {
    values: hasZero ? [0, ...ticks] : ticks,
    format: highest < 1e7 && !isBrief ? ',d' : '~s',
    labelOverlap: true,
    labelFlush: false,
  };
  return { field, type: 'quantitative', title, scale: { ...scale, nice: false }, axis };
}

/** With a margin, so that marks at 0 and 1 stand clear of the frame. */
export function scoreAxis(field: string, title: string): object {
  return {
    field,
    type: 'quantitative',
    title,
    scale: { domain: [-0.03, 1.03], nice: false },
    axis: { values: [0, 0.2, 0.4, 0.6, 0.8, 1] },
  };
}

export function timeAxis(title: string, earliest: number, latest: number): object {
  const domain = [Math.min(Math.max(earliest, 0.001), latest / 2) / 1.2, latest * 1.2];
  const ticks = [0.001, 0.01, 0.1, 1, 10, 100, 1000, 1e4, 1e5];
  const values = domain[1] / domain[0] > 300 ? ticks : ticks.flatMap((tick) => [tick, 2 * tick, 5 * tick]);
  return {
    field: 'seconds',
    type: 'quantitative',
    title,
    scale: { type: 'log', domain, nice: false },
    axis: { values: values.filter((tick) => tick >= domain[0] && tick <= domain[1]), format: ',~g', labelFlush: false },
  };
}
