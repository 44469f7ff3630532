import type { Channel, Line, Setup } from './model';
import { arcBetween, placeOf, siteOf, type Position } from './positions';

export const AS_RECORDED = 'As recorded';

export type MontageLine = Omit<Line, 'filters'>;

interface Input extends Channel {
  index: number;
  site: string;
  role: Line['role'];
  position: Position | undefined;
}

const DOUBLE_BANANA = ['Fp1 F7 T7 P7 O1', 'Fp2 F8 T8 P8 O2', 'Fp1 F3 C3 P3 O1', 'Fp2 F4 C4 P4 O2', 'Fz Cz Pz'];
const TRANSVERSE = ['F7 Fp1 Fp2 F8', 'F7 F3 Fz F4 F8', 'A1 T7 C3 Cz C4 T8 A2', 'P7 P3 Pz P4 P8', 'P7 O1 O2 P8'];
const EARS = [['A1', 'A2'], ['M1', 'M2'], ['TP9', 'TP10']];
const OFF_SCALP = /^[AM][12]$/;

const ECG = /^(ECG|EKG|MLI|I{1,3}$|aV[RLF]$|V\d$)/i;
const POLYGRAPHY = /E[CKOM]G|^[LR]OC|^(chin|leg|resp|pleth|spo2|photic)/i;

/** Beyond this many degrees an electrode says nothing of another's surroundings. */
const FARTHEST_NEIGHBOUR = 70;

/** Every montage that has something to show of these channels, by name. Hidden channels take no part, not even in a reference. */
export function montagesOf(channels: Channel[], setup: Setup, hidden: string[] = []): Map<string, MontageLine[]> {
  const inputs = channels.map((channel, index) => inputOf(channel, index, setup)).filter(({ name }) => !hidden.includes(name));
  const eeg = inputs.filter(({ role }) => role === 'eeg');
  const polygraphy = inputs.filter(({ role }) => role !== 'eeg').map((input) => lineOf(input));
  const montages = new Map([[AS_RECORDED, inputs.map((input) => lineOf(input))]]);
  const builtIn = {
    'Double banana': chains(DOUBLE_BANANA, eeg),
    Transverse: chains(TRANSVERSE, eeg),
    Average: referred(eeg, 'Avg', (_, scalp) => (scalp.length > 1 ? scalp : [])),
    'Linked ears': referred(eeg.filter(isOnScalp), 'Ears', (input) => earsOf(input, eeg)),
    Laplacian: referred(eeg.filter(isOnScalp), 'Lap', neighboursOf),
  };
  for (const [name, lines] of Object.entries(builtIn)) if (lines.length > 0) montages.set(name, [...lines, ...polygraphy]);
  for (const montage of setup.montages ?? []) {
    const lines = montage.lines.flatMap(({ plus, minus }) => named(plus, minus, inputs));
    if (lines.length > 0) montages.set(montage.name, lines);
  }

  return montages;
}

/** Files often give no kind, or call everything EEG, so the name has a say too. */
function inputOf(channel: Channel, index: number, setup: Setup): Input {
  const { name, kind, unit } = channel;
  const position = placeOf(name, setup.channels);
  const isEeg = !POLYGRAPHY.test(name) && (kind === 'eeg' || (kind === 'other' && position !== undefined));
  const role = unit !== 'µV' ? 'other' : kind === 'ecg' || ECG.test(name) ? 'ecg' : isEeg ? 'eeg' : 'other';
  return { ...channel, index, site: siteOf(name), role, position };
}

const isOnScalp = ({ site }: Input) => !OFF_SCALP.test(site);

/** Only what one clock samples in one unit can be subtracted. */
const fits = (a: Input, b: Input) => a.stream === b.stream && a.unit === b.unit;

function lineOf({ name, unit, role, stream, index }: Input, minus: Input[] = [], reference = minus.map((input) => input.name).join('+')): MontageLine {
  return { name: minus.length > 0 ? `${name}–${reference}` : name, unit, role, stream, channel: index, minus: minus.map((input) => input.index) };
}

/** The line, or nothing if one of its electrodes is missing. */
function named(plusName: string, minusNames: string[], inputs: Input[]): MontageLine[] {
  const find = (name: string, among: Input[]) => among.find((input) => input.name === name) ?? among.find(({ site }) => site === siteOf(name));
  const plus = find(plusName, inputs);
  if (!plus) return [];
  const minus = minusNames.flatMap((name) => find(name, inputs.filter((input) => fits(input, plus))) ?? []);
  return minus.length === minusNames.length ? [lineOf(plus, minus, minus.length > 2 ? `mean of ${minus.length}` : undefined)] : [];
}

function chains(rows: string[], eeg: Input[]) {
  return rows.map((row) => row.split(' ')).flatMap((sites) => sites.slice(1).flatMap((next, i) => named(sites[i] ?? '', [next], eeg)));
}

function referred(eeg: Input[], label: string, referenceOf: (input: Input, scalp: Input[]) => Input[]) {
  return eeg.flatMap((input) => {
    const minus = referenceOf(input, eeg.filter((other) => fits(other, input) && isOnScalp(other)));
    return minus.length > 0 ? [lineOf(input, minus, label)] : [];
  });
}

function earsOf(input: Input, eeg: Input[]) {
  const pairs = EARS.map((pair) => pair.flatMap((ear) => eeg.find((other) => other.site === ear && fits(other, input)) ?? []));
  return pairs.find((pair) => pair.length === 2) ?? [];
}

/** Hjorth's source derivation: the three nearest, and any about as near. That is four within a regular grid, and three on its edge. */
function neighboursOf(input: Input, scalp: Input[]) {
  const others = scalp.flatMap((other) => (input.position && other.position && other !== input ? { other, arc: arcBetween(input.position, other.position) } : []));
  const third = others.map(({ arc }) => arc).sort((a, b) => a - b)[2] ?? Infinity;
  return third <= FARTHEST_NEIGHBOUR ? others.filter(({ arc }) => arc <= 1.2 * third).map(({ other }) => other) : [];
}
