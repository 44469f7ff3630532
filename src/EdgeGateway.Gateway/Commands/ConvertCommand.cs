using System.CommandLine;
using EdgeGateway.Cli;
using EdgeGateway.Formats;

namespace EdgeGateway.Gateway.Commands;

internal static class ConvertCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("IN") { Description = "A recording in any readable format" };
        return new Command("convert", "Write a file in another format") { input, CommonOptions.Output, CommonOptions.Level, CommonOptions.Rate, Exporter.MaxError }.Does((parsed, cancellation) =>
        {
            var output = parsed.GetRequiredValue(CommonOptions.Output);
            RecordingFiles.WriterFor(output);
            var path = parsed.GetRequiredValue(input);
            using var recording = CommonOptions.OpenFile(parsed, path);
            var options = new WriteOptions { Level = parsed.GetValue(CommonOptions.Level), Inputs = RecordingFiles.FilesOf(recording, path) };
            Exporter.Export(recording, output, options, parsed.GetValue(Exporter.MaxError), cancellation);
        });
    }
}
