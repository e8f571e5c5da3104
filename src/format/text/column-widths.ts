/** Shrinks the widest columns until all fit in `room`, but none below its `least`. */
export function shareWidth(wanted: readonly number[], room: number, least: readonly number[]): number[] {
  const capped = (cap: number): number[] =>
    wanted.map((cells, index) => Math.min(cells, Math.max(cap, least[index] ?? 1)));
  const spare = (widths: readonly number[]): number => widths.reduce((left, cells) => left - cells, room);
  let cap = Math.min(room, Math.max(1, ...wanted));
  while (cap > 1 && spare(capped(cap)) < 0) cap--;
  return capped(cap);
}
