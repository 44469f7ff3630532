using System.Security.Cryptography;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;
using static EdgeGateway.Journal.Tests.Description;
using static EdgeGateway.Journal.Tests.TestJournal;

namespace EdgeGateway.Journal.Tests.Reading;

public sealed class ReadingTests : IDisposable
{
    private readonly TestJournal journal = new();

    public void Dispose() => journal.Dispose();

    [Fact]
    public void Mixed_rates_floats_events_and_attachments_come_back_bit_for_bit()
    {
        using var recording = journal.RecordPlain().Open();
        var items = recording.Items();

        AssertAllSamples(items);
        Assert.Equal((34, true), (recording.DurationSeconds, recording.IsComplete));
        Assert.Empty(recording.Warnings);
        Assert.Equal([new(0, 200, 40, GapCause.PacketsLost), new(1, 25, 5, GapCause.PacketsLost), new(2, 10, 2, GapCause.PacketsLost)], recording.Gaps);
        Assert.Equal(new(0.5, 0.25, Marker.Stimulus, "Augen \"zu\"\n\u00FC") { Channel = "Cz" }, Assert.Single(recording.Markers));
        Assert.Equal([new("Cz", 4.5), new("ECG", null)], Assert.Single(recording.Impedances).Electrodes);
        Assert.Equal("one\n\0two\n"u8.ToArray(), items.OfType<AttachmentPart>().SelectMany(part => part.Data.ToArray()));
    }

    [Fact]
    public void Gaps_keep_their_precision()
    {
        Gap[] gaps =
        [
            new(0, 0, 7, GapCause.Pause),
            new(0, 7, 20, GapCause.DeviceSilent) { Accuracy = GapAccuracy.Bounded, MinLength = 10, MaxLength = 30 },
            new(0, 27, 0, GapCause.DeviceAbsent) { Accuracy = GapAccuracy.Unknown },
        ];
        using var writer = journal.Start();
        Array.ForEach(gaps, gap => writer.Append(gap, journal.BootSeconds));
        journal.Feed(writer, 2);
        writer.End("stopped");
        using var recording = journal.Open();

        Assert.Equal(gaps, recording.Gaps);
    }

    [Fact]
    public void A_running_recording_reads_up_to_its_last_sync_and_is_incomplete()
    {
        using var writer = journal.Start(limits: new() { SegmentBytes = 2000 });
        journal.Feed(writer, 46);
        using var recording = journal.Open();

        AssertAllSamples(recording.Items());
        Assert.True(Segment.Find(journal.Disk, journal.Id).Count > 1);
        Assert.False(recording.IsComplete);
        Assert.Contains("no end entry", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void A_clock_that_is_set_later_measures_the_power_cut_before_it()
    {
        using var key = ArchiveKey();
        var bytes = journal.RecordEventful();
        using var recording = journal.Open(bytes, key);
        using var neverSet = journal.Open(Join(Split(bytes).Where(entry => entry.Envelope is not { Ordinal: 2, Kind: EntryKind.Anchor })), key);

        var (cut, guessed) = (recording.Gaps.First(gap => gap.Cause == GapCause.PowerCut), neverSet.Gaps.First(gap => gap.Cause == GapCause.PowerCut));
        Assert.Equal((14 * 20, 3630 * 20, GapAccuracy.Bounded), (cut.Position, cut.Length, cut.Accuracy));
        Assert.Equal((30 * 20, GapAccuracy.Unknown), (guessed.Length, guessed.Accuracy));
        Assert.Equal(14 + 3630 + 1, recording.Markers[^1].OnsetSeconds, 1e-6);
        Assert.Equal(new(0, 0, 200, GapCause.LostInRestore), recording.Gaps[0]);
        Assert.True(recording.IsComplete);
    }

    [Fact]
    public void Any_order_and_any_repeats_give_the_same_recording()
    {
        using var key = ArchiveKey();
        var entries = Split(journal.RecordEventful());
        var block = entries.Last(entry => entry.Envelope is { Kind: EntryKind.Samples, Stream: 0 });
        entries.Add(Make(block.Envelope, [0, 7, 0, 0, 0]));
        using var original = journal.Open(Join(entries), key);
        var expected = original.Describe();
        Assert.Contains("cloned card", Assert.Single(original.Audit.Conflicts));
        for (var seed = 0; seed < 50; seed++)
        {
            var random = new Random(seed);
            using var shuffled = journal.Open(Join(entries.SelectMany(entry => Enumerable.Repeat(entry, random.Next(1, 4))).OrderBy(_ => random.Next())), key);

            AssertSame(expected, shuffled.Describe());
        }
    }

    [Fact]
    public void An_unknown_kind_is_passed_over_and_kept()
    {
        var entries = Split(journal.RecordPlain().Bytes());
        var novel = Make(entries[^1].Envelope with { Kind = (EntryKind)200, Codec = (PayloadCodec)9, Number = entries[^1].Envelope.Number + 1, Previous = entries[^1].Digest }, [1, 2, 3]);
        using var recording = journal.Open(Join([.. entries, novel]));

        AssertAllSamples(recording.Items());
        Assert.Empty(recording.Warnings);
        Assert.Contains(novel.Digest, recording.ReadEntries().Select(entry => entry.Digest));
    }

    [Fact]
    public void Sealed_content_opens_for_the_archives_key_alone()
    {
        using var key = ArchiveKey();
        using var otherKey = ECDiffieHellman.Create(ECCurve.NamedCurves.nistP256);
        journal.RecordPlain(journal.Store(sealer: key));
        using var opened = journal.Open(key);
        using var shut = journal.Open(otherKey);

        AssertAllSamples(opened.Items());
        Assert.All(shut.Items(), item => Assert.Contains(Assert.IsType<Gap>(item).Cause, new[] { GapCause.Sealed, GapCause.PacketsLost }));
        Assert.Contains("sealed", Assert.Single(shut.Warnings));
        Assert.Equal((-1, -1), (journal.Bytes().AsSpan().IndexOf("Augen"u8), journal.Bytes().AsSpan().IndexOf("report.txt"u8)));
    }

    [Fact]
    public void A_sealed_block_does_not_open_in_another_place()
    {
        using var key = ArchiveKey();
        var entries = Split(journal.RecordPlain(journal.Store(sealer: key)).Bytes());
        var blocks = entries.FindAll(entry => entry.Envelope is { Kind: EntryKind.Samples, Stream: 0, Count: 200 });
        entries[entries.IndexOf(blocks[0])] = Make(blocks[0].Envelope, blocks[1].Payload.Span);
        using var recording = journal.Open(Join(entries), key);

        Assert.Contains(new Gap(0, 0, 200, GapCause.Sealed), recording.Items());
    }

    private void AssertAllSamples(IReadOnlyList<SignalItem> items) =>
        Assert.All(Enumerable.Range(0, Header.Streams.Count), stream => Assert.Equal(journal.Fed.WordsOf(stream), items.WordsOf(stream)));
}
