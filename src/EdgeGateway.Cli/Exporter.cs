using System.CommandLine;
using EdgeGateway.Formats;
using EdgeGateway.Formats.Export;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Cli;

internal static class Exporter
{
    public static Option<double?> MaxError { get; } = new("--max-error") { Description = "Near-lossless: round voltages by up to this much, for a smaller file", HelpName = "µV" };

    /// <summary>Writes a recording in the format of the path's ending, and tells the user what was wrong with it or lost.</summary>
    public static void Export(IStoredRecording recording, string path, WriteOptions options, double? maxErrorMicrovolts, CancellationToken cancellation)
    {
        var isCopy = options.KeepEntries && maxErrorMicrovolts is null && path.EndsWith(".egr", StringComparison.OrdinalIgnoreCase);
        if (recording is JournalRecording { IsSealedShut: true } journal)
        {
            const string Sealed = "The recording is sealed, and only an archive that has its key can read the signal.";
            journal.Warn(isCopy ? Sealed : throw new UserException($"{Sealed} Export it there; an export to .egr copies it as it is."));
        }

        recording = maxErrorMicrovolts is { } bound ? new NearLossless(recording, bound) : recording;
        var losses = isCopy
            ? RecordingFiles.Save(recording, path, options, cancellation)
            : ProgressBar.Show($"Writing {Path.GetFileName(path)}", recording, watched => RecordingFiles.Save(watched, path, options, cancellation));
        CommandRunner.Warn([.. recording.Warnings, .. losses]);
    }

    public static Guid ParseId(string text) =>
        Guid.TryParse(text, out var id) ? id : throw new UserException($"There is no recording '{text}'. The list command shows the ids.");
}
