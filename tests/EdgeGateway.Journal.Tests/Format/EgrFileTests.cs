using EdgeGateway.Formats;
using EdgeGateway.Journal.Codec;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Signals;
using static EdgeGateway.Journal.Tests.Description;

namespace EdgeGateway.Journal.Tests.Format;

public sealed class EgrFileTests : IDisposable
{
    private readonly TestJournal journal = new();

    public void Dispose() => journal.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_export_holds_the_whole_recording_even_with_its_first_header_damaged(bool keepEntries)
    {
        using var original = journal.RecordPlain().Open();
        var bytes = File.ReadAllBytes(Export(original, new() { KeepEntries = keepEntries }));
        bytes[Envelope.Size] ^= 1;
        using var copy = journal.Open(bytes);

        AssertSame(original.Describe(), copy.Describe());
        Assert.Equal(original.Header.Start, copy.Header.Start);
        Assert.Equal(keepEntries, copy.Id == original.Id);
    }

    [Fact]
    public void A_truncated_file_gives_what_is_whole_and_a_warning()
    {
        var bytes = journal.RecordPlain().Bytes();
        var (entries, length) = (TestJournal.Split(bytes), 0);
        foreach (var (index, entry) in entries.Index().SkipLast(1))
        {
            length += entry.Bytes.Length;
            using var recording = RecordingFiles.Open(journal.Save(bytes[..(length + 1 + (7 * index))]));
            var samples = entries.Take(index + 1).Where(whole => whole.Envelope is { Kind: EntryKind.Samples, Stream: 0 }).Sum(whole => (int)whole.Envelope.Count);

            Assert.Equal(journal.Fed.WordsOf(0).Take(2 * samples), recording.Items().WordsOf(0));
            Assert.Contains(recording.Warnings, warning => warning.Contains("truncated"));
            Assert.Contains(recording.Warnings, warning => warning.Contains("incomplete"));
        }
    }

    [Fact]
    public void What_is_not_one_recording_is_refused_with_the_cause()
    {
        var entries = TestJournal.Split(journal.RecordPlain().Bytes());
        var foreign = TestJournal.Make(entries[0].Envelope with { Recording = Guid.Empty }, entries[0].Payload.Span);

        Assert.Contains("no journal entries", Refusal([]));
        Assert.Contains("no journal entries", Refusal([.. Enumerable.Range(0, 1 << 18).Select(i => Envelope.Magic[i % 4])]));
        Assert.Contains("header is missing", Refusal(TestJournal.Join(entries.Where(entry => entry.Envelope.Kind != EntryKind.Header))));
        Assert.Contains("more than one recording", Refusal(TestJournal.Join([.. entries, foreign])));

        string Refusal(byte[] bytes) => Assert.Throws<InvalidDataException>(() => RecordingFiles.Open(journal.Save(bytes))).Message;
    }

    [Fact]
    public void Memory_goes_by_the_entries_and_not_by_the_samples()
    {
        var layout = new StreamLayout(1000, SampleType.Integer, [.. Enumerable.Repeat(new Channel("a", "µV", 1), 8)]);
        var block = new SampleBlock(0, layout).Reset(0, 10_000);
        block.Words.Fill(5);
        AllocatedFor(2);

        var perBlock = (AllocatedFor(42) - AllocatedFor(2)) / 40;

        Assert.True(perBlock < block.Words.Length * sizeof(int) / 10, $"Each further block allocates {perBlock} bytes.");

        long AllocatedFor(int blocks)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            using var source = new MemoryRecording(new([layout]), [.. Enumerable.Repeat(block, blocks)]);
            using var recording = new JournalRecording(FileEntrySource.OfFile(Export(source, new() { Level = CodecLevel.Fast })));
            Assert.Equal(blocks, recording.Read(CancellationToken.None).Count());
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    private string Export(IStoredRecording recording, WriteOptions options)
    {
        Assert.Empty(RecordingFiles.Save(recording, journal.Folder["export.egr"], options, CancellationToken.None));
        return journal.Folder["export.egr"];
    }
}
