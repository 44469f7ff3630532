using System.CommandLine;
using EdgeGateway.Cli;
using EdgeGateway.Formats.Bids;
using EdgeGateway.Formats.Export;
using EdgeGateway.Formats.Reading;
using EdgeGateway.Gateway.Exports;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Commands;

internal static class ExportCommand
{
    public static Command Create()
    {
        var id = new Argument<string>("ID") { Description = "The recording, as list shows it" };
        var bids = new Option<bool>("--bids") { Description = "OUT is the folder of an EEG-BIDS dataset, which the recording begins or joins" };
        return new Command("export", "Write a stored recording to a file") { CommonOptions.Data, id, CommonOptions.Output, Exporter.MaxError, bids }.Does((parsed, cancellation) =>
        {
            using var recording = DataFolder.OpenRecording(DataFolder.DiskAt(parsed.GetRequiredValue(CommonOptions.Data)), Exporter.ParseId(parsed.GetRequiredValue(id)));
            var (output, maxError) = (parsed.GetRequiredValue(CommonOptions.Output), parsed.GetValue(Exporter.MaxError));
            if (parsed.GetValue(bids))
            {
                AddToDataset(recording, output, maxError, cancellation);
            }
            else
            {
                Exporter.Export(recording, output, new() { KeepEntries = true }, maxError, cancellation);
            }
        });
    }

    private static void AddToDataset(JournalRecording journal, string path, double? maxError, CancellationToken cancellation)
    {
        var recording = journal.IsSealedShut ? throw new UserException(ExportFormats.WhySealed) : maxError is { } bound ? new NearLossless(journal, bound) : (IStoredRecording)journal;
        using var folder = new VerifiedFolder(Path.TrimEndingDirectorySeparator(CompanionFile.RealPath(path)));
        var losses = ProgressBar.Show("Writing the dataset", recording, watched => BidsWriter.Write(watched, journal.Id, folder, cancellation));
        folder.Publish(_ => { }, cancellation);
        CommandRunner.Warn([.. recording.Warnings, .. losses]);
    }
}
