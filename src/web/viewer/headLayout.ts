import { project, type Position } from './positions';

/** The drawing is twice this wide, in units that are about a pixel on a phone. */
export const HALF_WIDTH = 180;

const LARGEST_RADIUS = 25;

/** A disc with a name and a number is not legible below this. */
const LEGIBLE_RADIUS = 16;
const ROUNDS = 100;

/** The ring through Fpz and Oz, which is the head's outline. */
const OUTLINE = 0.8;

/** Discs as large as their neighbours allow, pushed apart where a legible size makes them overlap. y runs down, from the nose. */
export function layOut(positions: Position[]) {
  const flat = positions.map(project);

  // A few electrodes below the outline must not shrink all the others, so they get only a little room.
  const reach = Math.max(OUTLINE, ...flat.map(({ x, y }) => Math.hypot(x, y)));
  const scale = (HALF_WIDTH - LARGEST_RADIUS) / (OUTLINE + (reach - OUTLINE) / 8);
  const centres = flat.map(({ x, y }) => ({ x: x * scale, y: -y * scale, isOnMidline: Math.abs(x) < 1e-6 }));
  const pairs = centres.flatMap((a, i) => centres.slice(i + 1).map((b) => [a, b] as const));
  const nearest = pairs.reduce((least, [a, b]) => Math.min(least, Math.hypot(a.x - b.x, a.y - b.y)), Infinity);
  const radius = Math.min(LARGEST_RADIUS, Math.max(nearest / 2 - 1, Math.min(LEGIBLE_RADIUS, 135 / Math.sqrt(centres.length))));

  for (let round = 0; round < ROUNDS; round++) {
    for (const [a, b] of pairs) {
      const [dx, dy] = [b.x - a.x, b.y - a.y || 0.01];
      const push = ((2 * radius + 1) / Math.hypot(dx, dy) - 1) / 2;
      if (push > 0) [a.x, a.y, b.x, b.y] = [a.x - dx * push, a.y - dy * push, b.x + dx * push, b.y + dy * push];
    }

    for (const centre of centres) {
      const inward = Math.min(1, (HALF_WIDTH - radius) / Math.hypot(centre.x, centre.y));
      [centre.x, centre.y] = [centre.isOnMidline ? 0 : centre.x * inward, centre.y * inward];
    }
  }

  return { centres, radius, head: OUTLINE * scale };
}
