import assert from 'node:assert/strict';
import { test } from 'node:test';
import { layOut } from '../headLayout';
import { montagesOf } from '../montages';
import { arcBetween, placeOf, positionOf, project } from '../positions';

const OLD_TEN_TWENTY = 'Fp1 Fp2 F7 F3 Fz F4 F8 T3 C3 Cz C4 T4 T5 P3 Pz P4 T6 O1 O2';
const rowOf = (row, numbers) => numbers.map((number) => row + number);
const INNER = [5, 3, 1, 'z', 2, 4, 6];
const SIXTY_FOUR = [...['F', 'FC', 'C', 'CP', 'P'].flatMap((row) => rowOf(row, INNER)), ...['AF', 'PO'].flatMap((row) => rowOf(row, [7, 3, 'z', 4, 8])),
  ...['F', 'FT', 'T', 'TP', 'P'].flatMap((row) => rowOf(row, [7, 8])), 'Fp1', 'Fp2', 'O1', 'Oz', 'O2', 'FT9', 'FT10', 'TP9', 'TP10'];

const channelsOf = (names, kind = 'eeg') => names.split(' ').map((name, row) => ({ name, unit: 'µV', kind, stream: 0, row, rate_hz: 250 }));
const namesOf = (lines) => lines.map(({ name }) => name).join(' ');
const referenceOf = (lines, name, channels) => lines.find((line) => line.name === name).minus.map((index) => channels[index].name).join(' ');
const arc = (a, b) => arcBetween(positionOf(a), positionOf(b));
const assertNear = (actual, expected) => assert.ok(Math.abs(actual - expected) < 1e-6, `${actual} is not ${expected}`);

test('the double banana has its 18 pairs under the old names too, and then the polygraphy', () => {
  assert.equal(
    namesOf(montagesOf(channelsOf(`ECG ${OLD_TEN_TWENTY}`), {}).get('Double banana')),
    'Fp1–F7 F7–T3 T3–T5 T5–O1 Fp2–F8 F8–T4 T4–T6 T6–O2 Fp1–F3 F3–C3 C3–P3 P3–O1 Fp2–F4 F4–C4 C4–P4 P4–O2 Fz–Cz Cz–Pz ECG',
  );
});

test('a pair with a missing electrode is left out, and so is a montage with no pair', () => {
  const montages = montagesOf(channelsOf('C3 Cz T8 C4'), {});
  assert.equal(namesOf(montages.get('Transverse')), 'C3–Cz Cz–C4 C4–T8');
  assert.ok(!montages.has('Double banana') && !montages.has('Linked ears'));
});

test('the average holds no polygraphy, ear, hidden channel or other device', () => {
  const channels = [...channelsOf('C3 C4 Cz E17 A1 EKG LOC'), ...channelsOf('Fp1', 'eog'), ...channelsOf('Aux Pz', 'other'), { ...channelsOf('O1')[0], stream: 1 }, { ...channelsOf('O2')[0], unit: '°C' }];
  assert.equal(referenceOf(montagesOf(channels, {}, ['Cz']).get('Average'), 'C3–Avg', channels), 'C3 C4 E17 Pz');
});

test('linked ears are the mean of both, and need both', () => {
  const channels = channelsOf('M1 Cz M2');
  assert.equal(referenceOf(montagesOf(channels, {}).get('Linked ears'), 'Cz–Ears', channels), 'M1 M2');
  assert.ok(!montagesOf(channels, {}, ['M2']).has('Linked ears'));
});

test('the Laplacian takes four neighbours within the grid and three on its edge', () => {
  const [sparse, dense] = [channelsOf(OLD_TEN_TWENTY), channelsOf(SIXTY_FOUR.join(' '))];
  const around = (name, channels) => referenceOf(montagesOf(channels, {}).get('Laplacian'), `${name}–Lap`, channels);
  assert.deepEqual(['Cz', 'C3', 'F3', 'T3', 'O2'].map((name) => around(name, sparse)), ['Fz C3 C4 Pz', 'F3 T3 Cz P3', 'Fp1 F7 Fz C3', 'F7 C3 T5', 'P4 T6 O1']);
  assert.equal(around('Cz', dense), 'FCz C1 C2 CPz');
});

test('a custom montage finds electrodes by either name, and drops a line whose reference is incomplete', () => {
  const lines = [{ plus: 'T7', minus: ['cz'] }, { plus: 'Cz', minus: ['T3', 'T4'] }, { plus: 'Cz', minus: [] }];
  assert.equal(namesOf(montagesOf(channelsOf('T3 Cz'), { montages: [{ name: 'Mine', lines }] }).get('Mine')), 'T3–Cz Cz');
});

test('positions divide each arc as the system defines', () => {
  ['Nz', 'Fpz', 'AFz', 'Fz', 'FCz', 'Cz', 'CPz', 'Pz', 'POz', 'Oz', 'Iz'].reduce((a, b) => (assertNear(arc(a, b), 22.5), b));
  ['Fpz', 'Fp1', 'AF7', 'F7', 'FT7', 'T7', 'TP7', 'P7', 'PO7', 'O1', 'Oz'].reduce((a, b) => (assertNear(arc(a, b), 18), b));
  rowOf('F', [7, ...INNER, 8]).reduce((a, b) => (assertNear(arc(a, b), arc('Fz', 'F2')), b));
  const { x, y } = project(positionOf('EEG Fp1-REF'));
  assert.ok(x < 0 && y > 0);
  assert.equal(positionOf('Fp1-F7'), undefined);
  assert.deepEqual(placeOf('Cz', [{ name: 'Cz', position: { theta: 5, phi: 6 } }]), { theta: 5, phi: 6 });
});

test('64 electrodes get legible discs that do not overlap', () => {
  const { centres, radius } = layOut(SIXTY_FOUR.map(positionOf));
  assert.ok(centres.length === 64 && radius >= 16);
  centres.forEach((a, i) => centres.slice(i + 1).forEach((b) => assert.ok(Math.hypot(a.x - b.x, a.y - b.y) >= 2 * radius)));
});
