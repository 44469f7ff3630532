using EdgeGateway.Formats;
using EdgeGateway.Formats.Bids;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Exports;

/// <summary>The forms in which a recording leaves the console: each file format by its ending, and a dataset.</summary>
internal static class ExportFormats
{
    public const string Journal = "egr", Bids = "bids";

    public const string WhySealed = "The recording is sealed, and only an archive that has its key can read the signal. It leaves the gateway as .egr alone.";

    private static IEnumerable<string> All => RecordingFiles.Formats.Where(format => format.Write is not null).SelectMany(format => format.Endings).Select(ending => ending[1..]).Append(Bids);

    public static void Check(StoredRecording recording, string format)
    {
        if (!All.Contains(format))
        {
            throw new UsageException($"The format is one of {string.Join(", ", All)}.");
        }

        if ((recording.Unreadable ?? (recording.Sealed && format != Journal ? WhySealed : null)) is { } objection)
        {
            throw new UserException(objection);
        }
    }

    public static string FileNameOf(StoredRecording recording, string format)
    {
        string?[] labels = [recording.Participant, recording.Visit, recording.Task, recording.Run is { } run ? $"run{run}" : null, recording.Part is { } part ? $"part{part}" : null];
        return $"{string.Join('_', labels.Select(BidsPlace.Label).OfType<string>().Append($"{recording.Id}"))}.{format}";
    }

    /// <returns>What the format could not hold, and what was amiss in the recording.</returns>
    public static List<string> Write(JournalRecording journal, string fileName, IFileTree tree, CancellationToken cancellation) =>
    [
        .. fileName.EndsWith($".{Bids}", StringComparison.Ordinal)
            ? BidsWriter.Write(journal, journal.Id, tree, cancellation)
            : RecordingFiles.WriterFor(fileName)(journal, new TreeTarget(tree, fileName), new() { KeepEntries = true }, cancellation),
        .. HasRemarks(journal.Header) && !fileName.EndsWith($".{Journal}", StringComparison.Ordinal) ? (string[])["Only .egr keeps the recording's comment and order."] : [],
        .. journal.Warnings,
    ];

    private static bool HasRemarks(RecordingHeader header) => header.OrderId is not null || header.Properties?.ContainsKey("comment") == true;
}
