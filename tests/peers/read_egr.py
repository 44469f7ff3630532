"""A journal reader that follows docs/journal-format.md, to show that the page is complete. It is slow, and trusts intact entries.

Usage: read_egr.py FILE [ARCHIVE_PRIVATE_KEY.pem [GATEWAY_PUBLIC_KEY.pem]]
Prints the recording as JSON, with the SHA-256 of each block's words (little-endian, row by row) in place of its samples.
"""

import base64
import collections
import hashlib
import json
import math
import struct
import sys
import zlib
from datetime import datetime
from pathlib import Path

from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, utils
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).parents[1] / "EdgeGateway.Journal.Tests" / "Codec"))
import spec_decoder

HEADER, SAMPLES, MARKERS, IMPEDANCE, GAP, ANCHOR, ATTACHMENT, END, CHECKPOINT, LOSS = range(1, 11)
TAIL, RECOVERED = 1, 2
QUALITIES = ["unset", "stated", "clock_chip", "phone", "archive", "ntp"]
DRIFT = 100e-6
ENVELOPE = struct.Struct("<4s6BHI16s8s8sIIQQ32s32sI")
Entry = collections.namedtuple(
    "Entry",
    "magic version kind codec cipher origin authenticator stream size recording run key ordinal number position count "
    "previous gateway check payload digest signature",
)
Piece = collections.namedtuple("Piece", "start end entry uncertainty")


def parse(payload):
    return json.loads(zlib.decompress(payload) if payload[0] == 0x78 else payload)


def crc32c(data):
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0x82F63B78 if crc & 1 else 0)
    return crc ^ 0xFFFFFFFF


def checks(data):
    return crc32c(data[:-4]) == int.from_bytes(data[-4:], "little")


def intact_entries(data):
    at = 0
    while (at := data.find(b"EGRE", at)) >= 0 and at + ENVELOPE.size <= len(data):
        entry = Entry(*ENVELOPE.unpack_from(data, at), None, None, None)
        payload, trailer = at + ENVELOPE.size, at + ENVELOPE.size + entry.size
        end = trailer + (100 if entry.authenticator else 36)
        digest = data[trailer : trailer + 32]
        if checks(data[at:payload]) and end <= len(data) and checks(data[trailer:end]) and hashlib.sha256(data[at:trailer]).digest() == digest:
            assert entry.version == 1
            yield entry._replace(payload=data[payload:trailer], digest=digest, signature=data[trailer + 32 : end - 4])
            at = end
        else:
            at += 1


def verify(entry, key):
    r, s = (int.from_bytes(half, "big") for half in (entry.signature[:32], entry.signature[32:]))
    key.verify(utils.encode_dss_signature(r, s), entry.digest, ec.ECDSA(utils.Prehashed(hashes.SHA256())))


def unwrap(wrapped, archive_key):
    secret = archive_key.exchange(ec.ECDH(), serialization.load_der_public_key(wrapped[32:]))
    return AESGCM(HKDF(hashes.SHA256(), 32, salt=wrapped, info=b"EdgeGateway run key 1").derive(secret))


class Run:
    def __init__(self, entries):
        self.entries = sorted(entries, key=lambda entry: (entry.origin == TAIL, entry.number, entry.digest))
        self.id, self.ordinal, self.shift = entries[0].run, entries[0].ordinal, 0
        self.header = next(iter(self.parsed(HEADER)), {})
        self.ties = [anchor for anchor in self.parsed(ANCHOR) if "timeline_seconds" in anchor]

    def of(self, *kinds):
        return [entry for entry in self.entries if entry.kind in kinds]

    def parsed(self, *kinds):
        return [parse(entry.payload) for entry in self.of(*kinds)]


class Recording:
    def __init__(self, entries, archive_key):
        by_run = collections.defaultdict(dict)
        for entry in entries:
            by_run[entry.run][entry.digest] = entry
        runs = [Run(list(run.values())) for run in by_run.values()]
        self.runs = sorted(runs, key=lambda run: (run.ordinal, int.from_bytes(run.id, "big", signed=True)))
        self.streams = next(run.header for run in self.runs if run.header)["recording"]["streams"]
        self.keys = {run.id: unwrap(base64.b64decode(run.header["wrapped_key"]), archive_key) for run in runs if archive_key and "wrapped_key" in run.header}
        self.anchors = [anchor for run in self.runs for anchor in run.parsed(ANCHOR)]
        self.pieces, self.ends = [[] for _ in self.streams], [0] * len(self.streams)
        inherited, last_tied = 0, None
        for run in filter(lambda run: run.ordinal > 0, self.runs):
            self.place(run, inherited, *self.measure(run, last_tied, inherited))
            inherited, last_tied = run.shift, run if run.ties else last_tied

    def open(self, entry):
        if entry.cipher == 0:
            return entry.payload
        context = struct.pack("<16sBBHQQ", entry.recording, entry.kind, entry.codec, entry.stream, entry.position, entry.count)
        return self.keys[entry.key].decrypt(entry.payload[:12], entry.payload[12:], context) if entry.key in self.keys else None

    def corrected(self, moment):
        """Seconds since 1970, the rank of their quality, and their uncertainty."""
        rank = lambda anchor: QUALITIES.index(anchor["quality"]) if anchor["quality"] in QUALITIES else 0
        since = lambda anchor: moment["boot_seconds"] - anchor["boot_seconds"]
        best = min((anchor for anchor in self.anchors if anchor["boot"] == moment["boot"]), key=lambda anchor: (-rank(anchor), abs(since(anchor))))
        best = best if rank(best) > rank(moment) else moment
        uncertainty = best["uncertainty_seconds"] + abs(since(best)) * DRIFT if "uncertainty_seconds" in best else 0
        return datetime.fromisoformat(best["utc"]).timestamp() + since(best), rank(best), uncertainty

    def measure(self, run, earlier, inherited):
        own = [entry for entry in run.of(SAMPLES, GAP) if entry.origin != RECOVERED]
        if not (own and earlier and run.ties and own[0].kind == GAP and json.loads(own[0].payload)["accuracy"] not in ("exact", "bounded")):
            return inherited, None
        before, after = earlier.ties[-1], run.ties[0]
        if before["boot"] == after["boot"]:
            elapsed = after["boot_seconds"] - before["boot_seconds"]
            uncertainty = abs(elapsed) * DRIFT
        else:
            (start, start_rank, start_error), (end, end_rank, end_error) = self.corrected(before), self.corrected(after)
            if not start_rank or not end_rank or end < start:
                return inherited, None
            elapsed, uncertainty = end - start, start_error + end_error
        return earlier.shift + before["timeline_seconds"] + elapsed - after["timeline_seconds"], uncertainty + 1

    def shifted(self, stream, position, seconds):
        return max(0, position + round(seconds * self.streams[stream]["rate_hz"]))

    def add(self, entry, start_shift, end_shift, uncertainty=None):
        end = self.shifted(entry.stream, entry.position + entry.count, end_shift)
        self.pieces[entry.stream].append(Piece(min(end, self.shifted(entry.stream, entry.position, start_shift)), end, entry, uncertainty))
        self.ends[entry.stream] = max(self.ends[entry.stream], end)

    def place(self, run, inherited, shift, uncertainty):
        own, openings = [], {}
        for entry in run.of(SAMPLES, GAP):
            if entry.origin == RECOVERED:
                self.add(entry, inherited, inherited)
            else:
                own.append(entry)
        for entry in sorted(own, key=lambda entry: entry.position):
            openings.setdefault(entry.stream, entry)
        for stream, entry in openings.items():
            begins = entry.position + (entry.count if entry.kind == GAP else 0)
            shift = max(shift, (self.ends[stream] - begins) / self.streams[stream]["rate_hz"])
        run.shift = shift
        for entry in own:
            if entry.kind == GAP and entry is openings[entry.stream]:
                self.add(entry, inherited, shift, uncertainty)
            else:
                self.add(entry, shift, shift)
        for checkpoint in run.parsed(CHECKPOINT, END)[-1:]:
            self.ends = [max(self.ends[stream], self.shifted(stream, end, shift)) for stream, end in enumerate(checkpoint["ends"])]

    def cause_after(self, behind):
        """Why the first entry after `behind` is absent."""
        after = (behind.ordinal, behind.number) if behind and behind.origin != RECOVERED else (0, -1)
        losses = [loss for run in self.runs for loss in run.parsed(LOSS)]
        for run in filter(lambda run: run.ordinal > 0, self.runs):
            present = {entry.number for entry in run.entries if entry.origin != TAIL}
            declared = {n: loss["cause"] for loss in losses if loss["run"] == run.id.hex() for r in loss["ranges"] for n in range(r["first"], r["last"] + 1)}
            promised = [other.header["previous"]["entries"] - 1 for other in self.runs if other.header.get("previous", {}).get("run") == run.id.hex()]
            for number in range(max([-1, *present, *declared, *promised]) + 1):
                if number not in present and (run.ordinal, number) > after:
                    return declared.get(number, "damaged entry")
        return "damaged entry"

    def content(self, piece, length):
        entry, layout = piece.entry, self.streams[piece.entry.stream]
        if entry.kind == GAP:
            gap = parse(entry.payload)
            if piece.uncertainty is not None:
                slack = math.ceil(piece.uncertainty * layout["rate_hz"])
                gap.update(accuracy="bounded", min_length=max(0, length - slack), max_length=length + slack)
            return gap
        if (coded := self.open(entry)) is None:
            return {"cause": "sealed", "accuracy": "exact"}
        words = spec_decoder.decode(coded, layout["sample_type"].capitalize(), len(layout["channels"]), entry.count)
        kept = [spec_decoder.wrap(word) for i, word in enumerate(words) if i % entry.count >= entry.count - length]
        return {"sha256": hashlib.sha256(struct.pack(f"<{len(kept)}i", *kept)).hexdigest()}

    def stretches(self, stream):
        reached, behind = 0, None
        hole = lambda end: {"position": reached, "length": end - reached, "cause": self.cause_after(behind), "accuracy": "exact"}
        for piece in sorted(self.pieces[stream], key=lambda piece: (piece.start, piece.start != piece.end, -piece.end)):
            if piece.start > reached:
                yield hole(piece.start)
                reached = piece.start
            if piece.end > reached or (piece.end == reached and piece.entry.kind == GAP and piece.entry.count == 0):
                yield {"position": reached, "length": piece.end - reached, **self.content(piece, piece.end - reached)}
                reached, behind = piece.end, piece.entry
        if self.ends[stream] > reached:
            yield hole(self.ends[stream])

    def opened(self, kind):
        return [(run, entry, plain) for run in self.runs for entry in run.of(kind) if (plain := self.open(entry)) is not None]

    def describe(self):
        milliseconds = lambda run, item: round((item["onset_seconds"] + run.shift) * 1000)
        markers = [[milliseconds(run, m), m["type"], m["description"]] for run, _, plain in self.opened(MARKERS) for m in parse(plain)]
        impedances = [(run, parse(plain)) for run, _, plain in self.opened(IMPEDANCE)]
        parts = [(entry.position, *plain.split(b"\n", 1)) for _, entry, plain in self.opened(ATTACHMENT)]
        return {
            "ended": any(run.of(END) for run in self.runs),
            "channels": [[channel["name"], channel["unit"], stream["rate_hz"]] for stream in self.streams for channel in stream["channels"]],
            "streams": [list(self.stretches(stream)) for stream in range(len(self.streams))],
            "markers": sorted(markers, key=lambda marker: marker[0]),
            "impedances": [[milliseconds(run, check), dict(zip(check["electrodes"], check["kiloohms"]))] for run, check in impedances],
            "attachments": [[json.loads(line)["name"], offset, data.hex()] for offset, line, data in parts],
        }


def main(path, archive_key=None, gateway_key=None):
    entries = list(intact_entries(Path(path).read_bytes()))
    for entry in entries if gateway_key else []:
        verify(entry, serialization.load_pem_public_key(Path(gateway_key).read_bytes()))
    key = archive_key and serialization.load_pem_private_key(Path(archive_key).read_bytes(), password=None)
    print(json.dumps(Recording(entries, key).describe(), indent=1))


if __name__ == "__main__":
    main(*sys.argv[1:])
