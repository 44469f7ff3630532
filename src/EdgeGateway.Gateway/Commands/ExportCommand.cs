using System.CommandLine;
using EdgeGateway.Cli;

namespace EdgeGateway.Gateway.Commands;

internal static class ExportCommand
{
    public static Command Create()
    {
        var id = new Argument<string>("ID") { Description = "The recording, as list shows it" };
        return new Command("export", "Write a stored recording to a file") { CommonOptions.Data, id, CommonOptions.Output, Exporter.MaxError }.Does((parsed, cancellation) =>
        {
            using var recording = DataFolder.OpenRecording(DataFolder.DiskAt(parsed.GetRequiredValue(CommonOptions.Data)), Exporter.ParseId(parsed.GetRequiredValue(id)));
            Exporter.Export(recording, parsed.GetRequiredValue(CommonOptions.Output), new() { KeepEntries = true }, parsed.GetValue(Exporter.MaxError), cancellation);
        });
    }
}
