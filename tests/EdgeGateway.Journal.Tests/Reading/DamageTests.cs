using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;
using static EdgeGateway.Journal.Tests.Description;
using static EdgeGateway.Journal.Tests.TestJournal;

namespace EdgeGateway.Journal.Tests.Reading;

public sealed partial class DamageTests : IDisposable
{
    private readonly TestJournal journal = new();

    public void Dispose() => journal.Dispose();

    [Fact]
    public void A_flipped_byte_costs_only_its_entry()
    {
        var good = journal.RecordPlain().Bytes();
        var (entries, start) = (Split(good), 0);
        foreach (var (index, entry) in entries.Index())
        {
            var others = entries.Where((_, other) => other != index).ToList();
            using var without = journal.Open(Join(others));
            var expected = without.Describe();
            for (var at = start + (index % 13); at < start + entry.Bytes.Length; at += 13)
            {
                using var recording = journal.Open(Flipped(good, at));

                AssertSame(expected, recording.Describe());
                Assert.True(recording.Warnings.Count > 0 || entry.Envelope.Kind == EntryKind.Header, $"Byte {at} was lost in silence.");
                Assert.Equal(others.Select(other => other.Digest).Distinct(), recording.ReadEntries().Select(other => other.Digest));
            }

            start += entry.Bytes.Length;
        }
    }

    [Fact]
    public void A_damaged_header_is_uploaded_from_its_second_copy()
    {
        var path = Segment.Find(journal.RecordPlain().Disk, journal.Id)[0].Path;
        journal.Disk.Replace(path, Flipped(journal.Bytes(), Envelope.Size + 5));

        var indexed = new SegmentIndexes(journal.Disk).Find(journal.Store().Runs[0].Segments[0], 0);

        using var file = journal.Disk.OpenToRead(path);
        Assert.Equal(EntryKind.Header, EntryFile.Load(file, indexed!)?.Envelope.Kind);
    }

    [Fact]
    public void A_copy_that_leaves_a_damaged_block_out_says_so()
    {
        var entries = Split(journal.RecordPlain().Bytes());
        var start = Join(entries.TakeWhile(entry => entry.Envelope.Kind != EntryKind.Samples)).Length;
        using var recording = journal.Open(Flipped(Join(entries), start + Envelope.Size));

        Assert.Equal(entries.DistinctBy(entry => entry.Digest).Count() - 1, recording.ReadEntries().Count());
        Assert.Contains("left out", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void Each_of_very_many_holes_has_its_own_cause()
    {
        const int Holes = 30_000;
        var header = Split(journal.RecordPlain().Bytes())[0];
        var blocks = Enumerable.Range(1, Holes).Select(i => Make(header.Envelope with { Kind = EntryKind.Samples, Number = 2 * i, Position = (2 * i) - 1, Count = 1 }, []));
        var loss = new Loss(header.Envelope.Run, [.. Enumerable.Range(0, Holes / 2).Select(i => new NumberRange((4 * i) + 1, (4 * i) + 1))], GapCause.LostInRestore);
        var note = Make(header.Envelope with { Kind = EntryKind.Loss, Run = new(7), Ordinal = 0 }, JsonSerializer.SerializeToUtf8Bytes(loss, Payloads.Default.Loss));

        using var recording = journal.Open(Join([header, note, .. blocks]));

        Assert.Equal(Enumerable.Range(0, Holes).Select(i => i % 2 == 0 ? GapCause.LostInRestore : GapCause.Damaged), recording.Gaps.Select(gap => gap.Cause));
    }

    [Fact]
    public void Two_damaged_copies_mend_each_other()
    {
        var entries = Split(journal.RecordPlain().Bytes());
        using var whole = journal.Open();
        using var mended = journal.Open([.. Copy(damaged: 0), .. Copy(damaged: 1)]);

        AssertSame(whole.Describe(), mended.Describe());

        IEnumerable<byte> Copy(int damaged) => entries.SelectMany((entry, i) => i % 2 == damaged ? Flipped(entry.Bytes.ToArray(), Envelope.Size) : entry.Bytes.ToArray());
    }

    [Theory]
    [InlineData("Loss", """{"run":"RUN","ranges":[{"first":0,"last":9223372036854775807}],"cause":"x"}""", "out of range")]
    [InlineData("Header", """{"recording":{"streams":[]},"previous":{"run":"RUN","entries":-9223372036854775808}}""", "out of range")]
    [InlineData("Header", """{"recording":{"streams":[null]}}""", "null")]
    [InlineData("Markers", """[{"onset_seconds":1e999,"duration_seconds":0,"type":"","description":""}]""", "out of range")]
    [InlineData("Impedance", """{"onset_seconds":0,"electrodes":[null],"kiloohms":[1]}""", "pair up")]
    [InlineData("Gap", """{"accuracy":"exact"}""", "cause")]
    public void A_senseless_payload_is_refused_with_its_cause(string kind, string json, string cause)
    {
        var entries = Split(journal.RecordPlain().Bytes());
        var envelope = entries[0].Envelope with { Kind = Enum.Parse<EntryKind>(kind), Run = new(7), Ordinal = 2 };
        var senseless = Make(envelope, Encoding.UTF8.GetBytes(json.Replace("RUN", entries[0].Envelope.Run.ToString())));

        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => journal.Open(Join([.. entries, senseless])).Items()).Message);
    }

    /// <summary>The checksums are made right again, so that the nonsense reaches the code behind them.</summary>
    [Fact]
    public void Intact_entries_full_of_nonsense_are_read_as_a_whole_timeline_or_refused()
    {
        var good = Split(journal.RecordEventful());
        var refused = 0;
        const int Rounds = 1000;
        for (var seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            try
            {
                using var recording = journal.Open(Join(good.Select(entry => random.Next(12) == 0 ? Garbled(entry, random) : entry)));
                AssertTiled(recording);
            }
            catch (InvalidDataException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 1, Rounds / 2);
    }

    private static void AssertTiled(JournalRecording recording)
    {
        var ends = new long[recording.Header.Streams.Count];
        foreach (var stretch in recording.Items().Select(item => item is SampleBlock block ? new Gap(block.Stream, block.Position, block.Count, "") : item).OfType<Gap>())
        {
            Assert.Equal(ends[stretch.Stream], stretch.Position);
            Assert.True(stretch.Length >= 0);
            ends[stretch.Stream] = stretch.End();
        }
    }

    private static Entry Garbled(Entry entry, Random random)
    {
        var envelope = entry.Envelope;
        var number = random.GetItems([0, 1, 2, 3, 199, int.MaxValue, Envelope.MaxPosition], 1)[0];
        if (envelope is { Codec: PayloadCodec.Json, Cipher: PayloadCipher.None } && random.Next(2) == 0)
        {
            var json = Encoding.UTF8.GetString(entry.Payload.Span);
            var values = JsonValues().Matches(json);
            var value = values[random.Next(values.Count)];
            var odd = random.GetItems(["0", "-1", "1e308", "-1e308", "1e-300", "9223372036854775807", "null", "\"\"", "\"0001-01-01T00:00:00Z\"", "\"9999-12-31T23:59:59Z\""], 1)[0];
            return Make(envelope, Encoding.UTF8.GetBytes(json.Remove(value.Index, value.Length).Insert(value.Index, odd)));
        }

        return Make(
            random.Next(7) switch
            {
                0 => envelope with { Position = number },
                1 => envelope with { Count = number },
                2 => envelope with { Stream = (ushort)number },
                3 => envelope with { Number = (uint)number },
                4 => envelope with { Run = new(number), Ordinal = (int)number },
                5 => envelope with { Origin = (EntryOrigin)random.Next(4), Cipher = (PayloadCipher)random.Next(3) },
                _ => envelope with { Kind = (EntryKind)random.Next(12) },
            },
            entry.Payload.Span);
    }

    private static byte[] Flipped(byte[] good, int at)
    {
        var bytes = good.ToArray();
        bytes[at] ^= 0x55;
        return bytes;
    }

    [GeneratedRegex("""(?<=":)"[^"]*"|(?<=":|[\[,])-?[0-9.]+""")]
    private static partial Regex JsonValues();
}
