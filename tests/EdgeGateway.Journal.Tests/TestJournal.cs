using System.Buffers;
using System.Security.Cryptography;
using EdgeGateway.Journal.Clocks;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Tests;

/// <summary>A data folder with one recording, written by the real writer under a clock that the test moves.</summary>
internal sealed class TestJournal : IGatewayClock, IDisposable
{
    public static readonly DateTime Noon = new(2026, 3, 1, 12, 0, 0, DateTimeKind.Utc);

    public static readonly RecordingHeader Header = new(
    [
        new(20, SampleType.Integer, [new("Cz", "µV", 0.5) { Kind = ChannelKind.Eeg, Range = RawRange.Signed(24) }, new("ECG", "mV", 0.001, -1) { Kind = ChannelKind.Ecg }]),
        new(2.5, SampleType.Float32, [new("SpO2", "%", 1)]),
        new(1, SampleType.Float64, [new("Temp", "K", 1)]),
    ]);

    private readonly Random random = new(1);

    public TestJournal() => Disk = new(Folder.Path);

    public TempFolder Folder { get; } = new();

    public LinuxDisk Disk { get; }

    public Guid Id { get; } = new("01234567-89ab-cdef-0123-456789abcdef");

    public ClockAnchor Now { get; set; } = new("first boot", 100, Noon, ClockQuality.Ntp) { UncertaintySeconds = 0.01 };

    public double BootSeconds => Now.BootSeconds;

    /// <summary>Every block that was appended.</summary>
    public List<SampleBlock> Fed { get; } = [];

    /// <summary>Keys from fixed scalars, so that the golden journal opens for ever. They protect nothing.</summary>
    public static ECDiffieHellman ArchiveKey() => ECDiffieHellman.Create(KeyOf("archive"u8));

    public static ECDsa GatewayKey() => ECDsa.Create(KeyOf("gateway"u8));

    public static List<Entry> Split(ReadOnlyMemory<byte> bytes)
    {
        var entries = new List<Entry>();
        for (; !bytes.IsEmpty; bytes = bytes[entries[^1].Bytes.Length..])
        {
            entries.Add(Entry.Read(bytes)!);
        }

        return entries;
    }

    public static byte[] Join(IEnumerable<Entry> entries) => [.. entries.SelectMany(entry => entry.Bytes.ToArray())];

    /// <summary>An intact entry, whatever it holds.</summary>
    public static Entry Make(Envelope envelope, ReadOnlySpan<byte> payload, ECDsa? signer = null)
    {
        var bytes = new ArrayBufferWriter<byte>();
        Entry.Write(envelope, payload, signer, bytes);
        return Entry.Read(bytes.WrittenMemory)!;
    }

    public ClockAnchor Read() => Now;

    public JournalStore Store(ECDsa? signer = null, ECDiffieHellman? sealer = null) =>
        new(Disk, new("gw-test") { SigningKey = signer, SealingKey = sealer, Random = random.NextInt64 }, reserveBytes: 16);

    public JournalWriter Start(JournalStore? store = null, WriterLimits? limits = null) =>
        JournalWriter.Start(store ?? Store(), this, Id, new(Header) { Zone = "Europe/Berlin" }, limits);

    public JournalWriter Resume(JournalStore store)
    {
        var leftovers = Leftovers.Find(store, Id)!;
        var writer = JournalWriter.Reopen(store, this, leftovers);
        writer.Bridge(leftovers.InterruptionUntil(Now));
        return writer;
    }

    public void Pass(double seconds) => Now = Now with { BootSeconds = BootSeconds + seconds, Utc = Now.Utc.AddSeconds(seconds) };

    /// <summary>Appends and syncs two seconds at a time. The floats are any bits at all, NaNs among them.</summary>
    public void Feed(JournalWriter writer, int seconds)
    {
        for (var done = 0; done < seconds; done += 2)
        {
            Pass(2);
            foreach (var (stream, layout) in Header.Streams.Index())
            {
                var block = new SampleBlock(stream, layout).Reset(0, (int)layout.PositionAt(2));
                foreach (ref var word in block.Words)
                {
                    word = stream == 0 ? random.Next(-40, 40) : (int)random.NextInt64() | (random.Next(4) == 0 ? 0x7FF00000 : 0);
                }

                Fed.Add(block);
                writer.Append(block, BootSeconds);
            }

            writer.Sync();
        }
    }

    /// <summary>One run of 34 s with every kind of entry that a writer makes unasked.</summary>
    public TestJournal RecordPlain(JournalStore? store = null)
    {
        using var writer = Start(store);
        FeedWithEvents(writer);
        Feed(writer, 20);
        writer.End("stopped");
        return this;
    }

    /// <summary>
    /// A sealed run loses power at 14 s with samples in its tail. A plain one goes on an hour later under an unset clock,
    /// which NTP sets afterwards. All is signed, and a note declares the first block lost.
    /// </summary>
    public byte[] RecordEventful()
    {
        using var signer = GatewayKey();
        using var sealer = ArchiveKey();
        using (var first = Start(Store(signer, sealer)))
        {
            FeedWithEvents(first);
        }

        var poweredAt = Now.Utc.AddHours(1);
        Now = new("second boot", 30, DateTime.UnixEpoch.AddSeconds(30), ClockQuality.Unset);
        var store = Store(signer);
        using var second = Resume(store);
        second.Append(new Marker(1, 0, Marker.Comment, "back again"), BootSeconds);
        Feed(second, 4);
        Now = Now with { Utc = poweredAt.AddSeconds(BootSeconds), Quality = ClockQuality.Ntp, UncertaintySeconds = 0.01 };
        Feed(second, 2);
        second.End("stopped");

        var lost = Split(Bytes()).First(entry => entry.Envelope.Kind == EntryKind.Samples);
        store.AddNote(Id, EntryKind.Loss, new Loss(lost.Envelope.Run, [new(lost.Envelope.Number, lost.Envelope.Number)], GapCause.LostInRestore), Payloads.Default.Loss);
        return Join(Split(Bytes()).Where(entry => entry.Digest != lost.Digest));
    }

    /// <summary>The recording's files, one after the other.</summary>
    public byte[] Bytes() => [.. Segment.Find(Disk, Id).SelectMany(segment => Disk.ReadAll(segment.Path))];

    public string Save(byte[] bytes)
    {
        File.WriteAllBytes(Folder["copy.egr"], bytes);
        return Folder["copy.egr"];
    }

    public JournalRecording Open(ECDiffieHellman? key = null) => new(FileEntrySource.OfRecording(Disk, Id), FinderOf(key));

    public JournalRecording Open(byte[] bytes, ECDiffieHellman? key = null) => new(FileEntrySource.OfFile(Save(bytes)), FinderOf(key));

    public void Dispose() => Folder.Dispose();

    private static KeyFinder? FinderOf(ECDiffieHellman? key) => key is null ? null : (run, wrapped) => RunKey.Unwrap(run, wrapped, key);

    private static ECParameters KeyOf(ReadOnlySpan<byte> name) => new() { Curve = ECCurve.NamedCurves.nistP256, D = SHA256.HashData(name) };

    private void FeedWithEvents(JournalWriter writer)
    {
        var report = new Attachment("report.txt", "text/plain", 9, 3);
        writer.Append(new Marker(0.5, 0.25, Marker.Stimulus, "Augen \"zu\"\n\u00FC") { Channel = "Cz" }, BootSeconds);
        writer.Append(new ImpedanceCheck(1, [new("Cz", 4.5), new("ECG", null)]), BootSeconds);
        writer.Append(new AttachmentPart(report, 0, "one\n"u8.ToArray()), BootSeconds);
        writer.Append(new AttachmentPart(report, 4, "\0two\n"u8.ToArray()), BootSeconds);
        Feed(writer, 10);
        Pass(2);
        foreach (var (stream, layout) in Header.Streams.Index())
        {
            writer.Append(new Gap(stream, 0, layout.PositionAt(2), GapCause.PacketsLost), BootSeconds);
        }

        Feed(writer, 2);
    }
}
