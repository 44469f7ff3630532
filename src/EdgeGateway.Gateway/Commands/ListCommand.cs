using System.CommandLine;
using EdgeGateway.Cli;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Journal.Storage;

namespace EdgeGateway.Gateway.Commands;

internal static class ListCommand
{
    public static Command Create() => new Command("list", "List the stored recordings, oldest first") { CommonOptions.Data, CommonOptions.Json }.Does((parsed, _) =>
    {
        var disk = DataFolder.DiskAt(parsed.GetRequiredValue(CommonOptions.Data));
        var recordings = Segment.RecordingsOn(disk).Select(id => Describe(disk, id)).OfType<ListedRecording>().OrderBy(recording => recording.StartTime, StringComparer.Ordinal).ToList();
        if (parsed.GetValue(CommonOptions.Json))
        {
            Reports.Print(recordings, Reports.Default.ListListedRecording);
            return;
        }

        foreach (var recording in recordings)
        {
            var notes = $"{(recording.Complete ? "complete" : "incomplete")}, {recording.Gaps} gaps, {(recording.Receipted ? "receipted" : "not yet receipted")}";
            Console.WriteLine($"{recording.Id}  {recording.StartTime?[..19] ?? "no start time",-19}  {Reports.Duration(recording.DurationS),10}  {recording.Channels,4} channels  {notes}");
        }
    });

    private static ListedRecording? Describe(IDisk disk, Guid id)
    {
        try
        {
            using var recording = DataFolder.OpenRecording(disk, id);
            var summary = RecordingSummary.Of(recording);
            var isReceipted = RunLoader.Load(disk, id).TrueForAll(run => run.IsDelivered);
            return new(id, Reports.Iso(summary.Start), summary.DurationSeconds, summary.Channels, summary.IsComplete, summary.Gaps, isReceipted);
        }
        catch (InvalidDataException failure)
        {
            CommandRunner.Warn([$"Recording {id} is left out. {failure.Message}"]);
            return null;
        }
    }
}

internal sealed record ListedRecording(Guid Id, string? StartTime, double DurationS, int Channels, bool Complete, int Gaps, bool Receipted);
