import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Filter, filtersOf, NO_FILTERS } from '../filters';
import { LiveBuffer } from '../LiveBuffer';
import { powerIn, spectrumOf } from '../spectrum';

const RATE = 256;
const sine = (hz, length, amplitude = 1) => Array.from({ length }, (_, i) => amplitude * Math.sin((2 * Math.PI * hz * i) / RATE));
const assertNear = (actual, expected, within = 1e-6) => assert.ok(Math.abs(actual - expected) <= within, `${actual} is not ${expected}`);
const warped = (hz) => Math.tan((Math.PI * hz) / RATE);
const channels = ['C3', 'C4'].map((name, row) => ({ name, unit: 'µV', kind: 'eeg', stream: 0, row, rate_hz: RATE }));
const bipolar = (filters = NO_FILTERS) => ({ name: 'C3–C4', unit: 'µV', role: 'eeg', stream: 0, channel: 0, minus: [1], filters });

function gainOf(filters, hz) {
  const filter = new Filter({ ...NO_FILTERS, ...filters }, RATE);
  const settled = sine(hz, 40 * RATE).map((value) => filter.step(value)).slice(-10 * RATE);
  return Math.sqrt((2 * settled.reduce((sum, value) => sum + value * value, 0)) / settled.length);
}

test('the filters have the gains of their closed forms', () => {
  for (const hz of [0.2, 1, 10, 35, 49, 50, 70, 100]) {
    assertNear(gainOf({ high_pass_hz: 1 }, hz), 1 / Math.hypot(1, (warped(1) / warped(hz)) ** 2));
    assertNear(gainOf({ low_pass_hz: 35 }, hz), 1 / Math.hypot(1, (warped(hz) / warped(35)) ** 4));
    const [angle, centre] = [hz, 50].map((frequency) => (2 * Math.PI * frequency) / RATE);
    assertNear(gainOf({ notch_hz: 50 }, hz), 1 / Math.hypot(1, (warped(2) * Math.sin(angle)) / (Math.cos(angle) - Math.cos(centre))));
  }

  assertNear(gainOf({ low_pass_hz: 150 }, 100), 1);
});

test('an offset causes no transient, and a missing reading does not spoil those after it', () => {
  const outputOf = (filters) => [NaN, 9e4, 9e4, NaN, 9e4].map(Filter.prototype.step, new Filter({ ...NO_FILTERS, ...filters }, RATE));
  assert.deepEqual(outputOf({ high_pass_hz: 0.5 }), [NaN, 0, 0, NaN, 0]);
  assert.deepEqual(outputOf({ low_pass_hz: 70 }), [NaN, 9e4, 9e4, NaN, 9e4]);
});

test('a channel takes its own filters first, and a sensor no others', () => {
  const path = { high_pass_hz: 0.5, low_pass_hz: 70, notch_hz: 50, channels: { c3: { high_pass_hz: 10, notch: false }, Belt: { low_pass_hz: 2 } } };
  assert.deepEqual(filtersOf(channels[0], path), { high_pass_hz: 10, low_pass_hz: 70, notch_hz: 0 });
  assert.deepEqual(filtersOf({ name: 'Belt', unit: 'mm', kind: 'other' }, path), { high_pass_hz: 0, low_pass_hz: 2, notch_hz: 0 });
});

test('a sine has half its squared amplitude as power, at its frequency, whatever its offset or a hole', () => {
  const values = sine(10.5, 10 * RATE, 20).map((value, i) => (i === 700 ? null : value + 5000));
  const spectrum = spectrumOf({ start_s: 0, step_s: 1 / RATE, values });
  assertNear(powerIn(spectrum, 8, 13), 200);
  assertNear(powerIn(spectrum, 0, RATE), 200);
  assert.equal(spectrum.density.indexOf(Math.max(...spectrum.density)) * spectrum.step_hz, 10.5);
  assert.equal(spectrumOf({ start_s: 0, step_s: 1 / RATE, values: [] }), undefined);
});

test('the live lines are the same however the samples arrive, and when they are derived afterwards', () => {
  const length = 70 * RATE;
  const [plus, minus] = [sine(7, length, 30), sine(0.3, length, 80)].map((values) => Float32Array.from(values));
  const line = bipolar({ high_pass_hz: 1, low_pass_hz: 70, notch_hz: 50 });
  const filter = new Filter(line.filters, RATE);
  const expected = plus.map((value, i) => filter.step(value - minus[i]));
  for (const block of [1, 13, 1000]) {
    const buffer = new LiveBuffer(channels);
    buffer.show([line]);
    for (let at = 0; at < length; at += block) buffer.add(0, at, Float32Array.of(...plus.subarray(at, at + block), ...minus.subarray(at, at + block)));
    const [{ start_s, values }] = buffer.page().traces;
    assert.ok(start_s > 0 && values.length >= 40 * RATE);
    assert.deepEqual(values, expected.subarray(start_s * RATE));

    buffer.show([line]);
    buffer.page().traces[0].values.slice(-RATE).forEach((value, i) => assertNear(value, expected[length - RATE + i], 1e-4));
  }
});

test('samples that never came stay blank, repeated ones are ignored, and the parts of a gap are joined', () => {
  const buffer = new LiveBuffer(channels);
  buffer.show([bipolar()]);
  for (const position of [1000, 1000, 1004]) buffer.add(0, position, Float32Array.of(5, 7, 1, 1));
  assert.deepEqual([...buffer.page().traces[0].values], [4, 6, NaN, NaN, 4, 6]);

  for (const onset_s of [4, 5]) buffer.addGap({ stream: 0, onset_s, duration_s: 1, cause: 'device silent' });
  assert.deepEqual(buffer.page().gaps.map((gap) => gap.duration_s), [2]);

  buffer.add(0, 3600 * RATE, Float32Array.of(9, 1));
  assert.deepEqual([...buffer.page().traces[0].values].filter(Number.isFinite), [8]);
});
