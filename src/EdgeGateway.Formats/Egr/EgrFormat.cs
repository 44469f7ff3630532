using EdgeGateway.Journal.Entries;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Egr;

/// <summary>The journal as one file. Each header is written twice, as damage to a sole copy would cost the whole recording.</summary>
internal static class EgrFormat
{
    private const string Converter = "file";

    public static FileFormat Format { get; } = new("EdgeGateway journal", [".egr"], Open, Write);

    private static JournalRecording Open(string path, ReadOptions options)
    {
        var source = FileEntrySource.OfFile(path);
        var recording = new JournalRecording(source);
        if (source.StrayBytes > 0)
        {
            recording.Warn($"{source.StrayBytes} bytes belong to no whole entry: the file is truncated or damaged.");
        }

        return recording;
    }

    private static IReadOnlyList<string> Write(IStoredRecording recording, IExportTarget target, WriteOptions options, CancellationToken cancellation)
    {
        using var output = target.Create(target.FileName);
        if (options.KeepEntries && recording is JournalRecording journal)
        {
            foreach (var entry in journal.ReadEntries())
            {
                cancellation.ThrowIfCancellationRequested();
                output.Write(entry.Bytes.Span);
                output.Write(entry.Envelope.Kind == EntryKind.Header ? entry.Bytes.Span : []);
            }

            return [];
        }

        var blank = new Envelope { Gateway = Converter, Recording = Guid.NewGuid(), Run = new(new JournalAuthor(Converter).Random()), Ordinal = 1 };
        var chain = new EntryChain(blank, signer: null, key: null);
        var encoder = new RecordingEncoder(chain, new(recording.Header.Validated())) { Level = options.Level };
        output.Write(chain.Pending.WrittenSpan);
        Drain(chain, output);
        foreach (var item in recording.Read(cancellation))
        {
            encoder.Add(item);
            if (chain.Pending.WrittenCount > 0)
            {
                // Markers go out beside their samples, so that a truncated file keeps them.
                encoder.CloseMarkers();
                Drain(chain, output);
            }
        }

        encoder.CloseAll();
        encoder.AddCheckpoint(EntryKind.End, "converted");
        Drain(chain, output);
        return [];
    }

    private static void Drain(EntryChain chain, Stream output)
    {
        output.Write(chain.Pending.WrittenSpan);
        chain.Pending.ResetWrittenCount();
    }
}
