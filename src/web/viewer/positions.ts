/** In degrees, as in a .bvef file: theta from the vertex, negative on the left, and phi from the line between the ears. */
export interface Position {
  theta: number;
  phi: number;
}

/** On the unit sphere: x to the right ear, y to the nose, z to the vertex. */
export type Point = readonly [number, number, number];

const RADIANS = Math.PI / 180;

/** A tenth of the arc from nasion to inion, on a sphere whose equator runs through Fpz, T7, Oz and T8. */
const TENTH = 22.5;

/** From front to back, a tenth apart. The ends of the middle three are named T, for the temporal lobe. */
const ROWS = ['AF', 'F', 'FC', 'C', 'CP', 'P', 'PO'];
const TEMPORAL: Record<string, string> = { FC: 'FT', C: 'T', CP: 'TP' };
const RENAMED: Record<string, string> = { T3: 'T7', T4: 'T8', T5: 'P7', T6: 'P8' };

/** One spelling for each electrode: "EEG t3-REF" is T7. A name with a second electrode, such as Fp1-F7, stays a pair. */
export function siteOf(name: string): string {
  const bare = name.trim().toUpperCase().replace(/^EEG[ _]+/, '').replace(/-(REF|LE|AVG?)$/, '').replace(/\.+$/, '');
  return RENAMED[bare] ?? bare;
}

/** Where the 10-20 and 10-10 systems put an electrode of this name. */
export const positionOf = (name: string): Position | undefined => STANDARD.get(siteOf(name));

/** As `positionOf`, but a workspace's own positions come first. */
export const placeOf = (name: string, own: { name: string; position?: Position }[] = []) => own.find((channel) => channel.name === name)?.position ?? positionOf(name);

/** The head from above: x to the right ear, y to the nose (so negate it for SVG). The unit circle runs through nasion and inion. */
export function project({ theta, phi }: Position): { x: number; y: number } {
  const radius = theta / (5 * TENTH);
  return { x: radius * Math.cos(phi * RADIANS), y: radius * Math.sin(phi * RADIANS) };
}

export function pointOf({ theta, phi }: Position): Point {
  const radius = Math.sin(theta * RADIANS);
  return [radius * Math.cos(phi * RADIANS), radius * Math.sin(phi * RADIANS), Math.cos(theta * RADIANS)];
}

/** Degrees along the scalp. */
export function arcBetween(a: Position, b: Position): number {
  const [p, q] = [pointOf(a), pointOf(b)];
  return Math.acos(Math.max(-1, Math.min(1, p[0] * q[0] + p[1] * q[1] + p[2] * q[2]))) / RADIANS;
}

/** A share of the way from a row's middle to its right end, along the circle through its middle and both ends. */
function along(middle: Position, end: Position, share: number): Position {
  const [[, my, mz], [ex, ey, ez]] = [pointOf(middle), pointOf(end)];
  const depth = Math.hypot(my - ey, mz - ez);
  const radius = (depth ** 2 + ex ** 2) / (2 * depth);
  const angle = share * Math.atan2(ex, radius - depth);
  const descent = (radius * (1 - Math.cos(angle))) / depth;
  const [x, y, z] = [radius * Math.sin(angle), my + descent * (ey - my), mz + descent * (ez - mz)];
  return { theta: Math.acos(z) / RADIANS, phi: Math.atan2(y, x) / RADIANS };
}

function standardPositions() {
  const positions = new Map<string, Position>();
  const midline = (row: string, tenths: number) => {
    const position = { theta: Math.abs(tenths) * TENTH, phi: Math.sign(tenths) * 90 };
    positions.set(`${row}Z`, position);
    return position;
  };
  const pair = (row: string, even: number, right: Position) => positions.set(`${row}${even}`, right).set(`${row}${even - 1}`, { theta: -right.theta, phi: -right.phi });

  // Both rings are divided in tenths from front to back.
  const ring = (tenthsDown: number, tenthsBack: number) => ({ theta: tenthsDown * TENTH, phi: 90 - 18 * tenthsBack });
  ROWS.forEach((row, index) => {
    const [middle, end] = [midline(row, 3 - index), ring(4, index + 2)];
    for (const quarter of [1, 2, 3]) pair(row, 2 * quarter, along(middle, end, quarter / 4));
    pair(TEMPORAL[row] ?? row, 8, end);
    pair(TEMPORAL[row] ?? row, 10, ring(5, index + 2));
  });
  Object.entries({ N: 5, FP: 4, O: -4, I: -5 }).forEach(([row, tenths]) => midline(row, tenths));
  pair('FP', 2, ring(4, 1));
  pair('O', 2, ring(4, 9));
  pair('O', 10, ring(5, 9));
  pair('I', 2, ring(5, 9));

  // Ear lobes and mastoids are landmarks, not measured points: these are near enough to draw them.
  pair('A', 2, ring(5.5, 5));
  pair('M', 2, ring(5.3, 6.4));
  return positions;
}

const STANDARD = standardPositions();
