using EdgeGateway.Formats;
using EdgeGateway.Signals;

namespace EdgeGateway.Cli;

internal static class Exporter
{
    /// <summary>Writes a recording in the format of the path's ending, and tells the user what was wrong with it or lost.</summary>
    public static void Export(IStoredRecording recording, string path, WriteOptions options, CancellationToken cancellation)
    {
        var losses = options.KeepEntries && path.EndsWith(".egr", StringComparison.OrdinalIgnoreCase)
            ? RecordingFiles.Save(recording, path, options, cancellation)
            : ProgressBar.Show($"Writing {Path.GetFileName(path)}", recording, watched => RecordingFiles.Save(watched, path, options, cancellation));
        CommandRunner.Warn([.. recording.Warnings, .. losses]);
    }

    public static Guid ParseId(string text) =>
        Guid.TryParse(text, out var id) ? id : throw new UserException($"There is no recording '{text}'. The list command shows the ids.");
}
