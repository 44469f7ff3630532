"""A decoder that follows docs/codec.md line by line, to show that the page is complete. It is slow, and trusts its input.

Usage: spec_decoder.py (FILE Integer|Float32|Float64 CHANNELS COUNT)...
Prints the SHA-256 of each block's words, little-endian and row by row.
"""

import bisect
import collections
import hashlib
import itertools
import struct
import sys
from fractions import Fraction
from pathlib import Path


def bits(x):
    return abs(x).bit_length()


def wrap(x):
    return (x + 2**31) % 2**32 - 2**31


def tabulate(width, squarings):
    densities = [(width << 30) // (width + (2 * cell - 1023) ** 2) for cell in range(1024)]
    for _ in range(squarings):
        densities = [density * density >> 30 for density in densities]
    sums = [0, *itertools.accumulate(densities), sum(densities)]
    return [total * (2**22 - 513) // sums[-1] for total in sums]


TABLES = [tabulate(10100, 1), tabulate(35500, 2), tabulate(86900, 3), tabulate(395700, 5)]


class Coder:
    def __init__(self, data):
        self.data, self.position = data + bytes(7), 8
        self.range, self.offset, self.part = 2**64 - 1, int.from_bytes(self.data[:8], "big"), 0
        self.odds = collections.defaultdict(lambda: (16384, 0))

    def peek(self, n):
        self.part = self.range >> n
        return self.offset // self.part

    def consume(self, start, size):
        self.offset -= self.part * start
        self.range = self.part * size
        if self.range < 2**32:
            self.range <<= 32
            self.offset = self.offset << 32 | int.from_bytes(self.data[self.position : self.position + 4], "big")
            self.position += 4

    def raw(self, n):
        value = 0
        for done in range(0, n, 16):
            piece = self.peek(min(16, n - done))
            self.consume(piece, 1)
            value |= piece << done
        return value

    def flag(self, field, slot):
        p, seen = self.odds[field, slot]
        bit = self.peek(15) >= p
        self.consume(*((p, 32768 - p) if bit else (0, p)))
        self.odds[field, slot] = p + int(((0 if bit else 32768) - p) / (seen + 3)), min(seen + 1, 60)
        return bit

    def number(self, field, e):
        length = e
        if self.flag(field, 0):
            longer = e == 0 or self.flag(field, 1)
            step = 1
            while step < (64 - e if longer else e) and self.flag(field, 2 * min(step, 4) + longer):
                step += 1
            length += step if longer else -step
        return length and 2 ** (length - 1) + self.raw(length - 1)

    def signed(self, field, e):
        value = self.number(field, e)
        return -value if value and self.raw(1) else value

    def residual(self, table, fraction, scale):
        shift = max(0, bits(scale) - 12)
        centre, reciprocal = (fraction + 128) >> shift, 2**28 // (scale >> shift)

        def below(s):
            place = min(max((((s << 8) - centre) * reciprocal >> 12) + 2**20, 0), 2**21)
            i = place >> 11
            return table[i] + ((table[i + 1] - table[i]) * (place & 2047) >> 11) + s + 256

        s = bisect.bisect_right(range(-256, 257), self.peek(22), key=below) - 257
        self.consume(below(s), below(s + 1) - below(s))
        if abs(s) == 256:
            s += s // 256 * self.number("Escape", 10)
        return wrap((s << shift) + self.raw(shift))


class Segment:
    def __init__(self, coder, n):
        self.coder, self.m = coder, n - 1
        self.first_bits, self.kept, self.level_code, self.code, self.shape = 8, [], 32, [4, 6, 7, 3, 4, 0], 2
        self.others = collections.defaultdict(lambda: 256)

    def integers(self):
        coder = self.coder
        first = wrap(coder.signed("First", self.first_bits))
        self.first_bits = bits(first)
        if coder.flag("Choice", 0):
            width = coder.number("Width", 0)
            return [wrap(first + coder.raw(width)) for _ in range(self.m + 1)]
        step = coder.number("Step", 1)
        moving, jumps = self.holds()
        d = collections.defaultdict(int)
        predictor = self.predictor(d)
        self.level_code += coder.signed("Level", 1)
        if coder.flag("Choice", 1):
            self.code = [code + coder.signed("Weight", 1) for code in self.code]
            self.shape += coder.signed("Weight", 1)
        self.residuals(d, moving, *predictor)
        return [wrap(x) for x in itertools.accumulate((jumps.get(t, d[t] * step) for t in range(self.m)), initial=first)]

    def holds(self):
        moving, jumps, t, jump = [], {}, 0, 0
        for _ in range(self.coder.number("Holds", 0)):
            start = t + self.coder.number("HoldGap", 0)
            moving.append(range(t, start))
            jumps[start] = jump = wrap(self.coder.signed("Jump", bits(jump)))
            t = start + 1 + self.coder.number("HoldLength", 6)
        return [*moving, range(t, self.m)], jumps

    def predictor(self, d):
        coder, terms = self.coder, []
        precision, feedback, order = coder.number("Precision", 3), coder.number("Feedback", 0), coder.number("Order", 3)

        def add(source, lag, field, less):
            c = 1 + coder.number(field, max(0, precision - less))
            terms.append((source, lag, -c if coder.flag(field, 10) else c))

        used, distance = False, 0
        for lag in range(1, order + 1):
            if used := lag == order or coder.flag("OwnUsed", 2 * bits((lag - 1) // 4) + used):
                add(d, lag, *(("OwnNear", 1) if lag <= 4 else ("OwnFar", 3)))
        for _ in range(coder.number("References", 1) if self.kept else 0):
            used, distance = False, distance + 1 + coder.number("Distance", 0)
            for lag in range(-1, 5):
                if used := coder.flag("ReferenceUsed", 2 * (lag + 1) + used):
                    add(self.kept[-distance], lag, *(("ReferenceNow", 1) if lag == 0 else ("ReferenceOther", 3)))
        return terms, precision, feedback

    def residuals(self, d, moving, terms, precision, feedback):
        level, w = (4 + (self.level_code & 3)) << (self.level_code >> 2), [code * code for code in self.code]
        recent, lasting, surprise, others = 8 * level, 32 * level, [256] * self.m, self.others
        for stretch in moving:
            error = 0
            for t in stretch:
                total = wrap(sum(c * source[t - lag] for source, lag, c in terms))
                expected = (total << 8 >> precision) - (error * feedback >> 5)
                whole = (expected + 128) >> 8
                fraction = expected - (whole << 8)
                known = w[0] * 256 + w[3] * others[t] + w[4] * (sum(others[t + i] for i in range(-3, 4)) >> 3)
                mixed = (level * known >> 8) + w[1] * (recent >> 2) + w[2] * (lasting >> 5) + w[5] * (abs(expected) >> 2)
                r = self.coder.residual(TABLES[self.shape], fraction, min((mixed >> 7) + 8, 2**39))
                d[t] = wrap(whole + r)
                error = (r << 8) - fraction
                recent += abs(error) - (recent >> 2)
                lasting += min(abs(error), 8 * (lasting >> 5) + 256) - (lasting >> 5)
                surprise[t] = min(abs(error), 32 * level) * (2**44 // level) >> 36
        self.kept.append(d)
        share = 256 // min(len(self.kept), 6)
        for t in range(self.m):
            others[t] += ((surprise[t] - others[t]) * share + 128) >> 8


class Floats:
    def __init__(self, coder, size):
        self.coder, self.size = coder, size
        self.fraction_bits, self.least_place = (23, -149) if size == 32 else (52, -1074)
        self.unit, self.origin, self.exponent = 1, 0, 0

    def locate(self, index):
        exact = index * self.unit + self.origin
        if exact == 0:
            return 0, 0
        last_place = max(self.exponent + bits(exact) - 1 - self.fraction_bits, self.least_place)
        significand = round(abs(exact) * Fraction(2) ** (self.exponent - last_place))
        infinity = 2 ** (self.size - 1) - 2**self.fraction_bits
        b = min(((last_place - self.least_place) << self.fraction_bits) + significand, infinity)
        return (b if exact > 0 else -1 - b), (max(0, self.exponent - last_place) if self.unit == 1 else 0)

    def patterns(self, segment):
        coder = self.coder
        if coder.flag("Choice", 2):
            self.exponent, self.unit, self.origin = coder.raw(12) - 2048, coder.number("Unit", 1), coder.signed("Origin", 0)
        indices, corrected, last, off = segment.integers(), coder.flag("Choice", 3), 0, False
        for index in indices:
            point, e = self.locate(index)
            off = corrected and coder.flag("OffGrid", 2 * min(e, 5) + off)
            if off and not coder.flag("Choice", 4):
                distance = 1 + coder.number("Correction", e)
                last = point - distance if coder.raw(1) else point + distance
            rank = last if off else point
            yield rank if rank >= 0 else 2 ** (self.size - 1) - 1 - rank


def decode(data, kind, channels, count):
    size = 64 if kind == "Float64" else 32
    if data[0] <= 32:
        width, least, packed = data[0], int.from_bytes(data[1:5], "little"), int.from_bytes(data[5:], "little")
        return [least + (packed >> i * width) % 2**width for i in range(channels * count * size // 32)]
    coder, samples = Coder(data[1:]), [[] for _ in range(channels)]
    floats, segments = Floats(coder, size), -(-count // 16384)
    length = -(-count // segments)
    for start in range(0, count, length):
        segment = Segment(coder, min(length, count - start))
        for channel in samples:
            channel.extend(segment.integers() if kind == "Integer" else floats.patterns(segment))
    assert 4 <= coder.position - (len(data) - 1) <= 7
    return [sample >> shift for channel in samples for shift in range(size - 32, -1, -32) for sample in channel]


if __name__ == "__main__":
    for path, kind, channels, count in zip(*[iter(sys.argv[1:])] * 4):
        words = decode(Path(path).read_bytes(), kind, int(channels), int(count))
        print(hashlib.sha256(struct.pack(f"<{len(words)}i", *map(wrap, words))).hexdigest())
