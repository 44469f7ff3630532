using System.CommandLine;
using EdgeGateway.Formats;
using EdgeGateway.Journal.Codec;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Commands;

/// <summary>Options that several commands share.</summary>
internal static class CommonOptions
{
    public static Option<string> Data { get; } = new("--data") { Description = "The gateway's data folder", HelpName = "DIR", Required = true };

    public static Option<bool> Json { get; } = new("--json") { Description = "Print JSON" };

    public static Option<CodecLevel> Level { get; } = new("--level") { Description = "How hard to compress", HelpName = "fast|best", DefaultValueFactory = _ => CodecLevel.Best };

    public static Option<double?> Rate { get; } = new("--rate") { Description = "The sampling rate of a table that states none", HelpName = "HZ" };

    public static Option<double?> Patience { get; } = new("--patience") { Description = "Fail after this long without a receipt [default: 120]", HelpName = "SECONDS" };

    public static Argument<string> Output { get; } = new("OUT") { Description = "The file to write; its ending picks the format" };

    public static Option<string> Archive { get; } = new("--archive") { Description = "The archive's broker, such as mqtt://HOST:PORT; an enrolled gateway knows it", HelpName = "URL" };

    public static double? Positive(this ParseResult parsed, Option<double?> option) => parsed.GetValue(option) is var value and (null or (> 0 and < 1e9))
        ? value
        : throw new UsageException($"{option.Name} must be a number above 0.");

    public static TimeSpan PatienceOf(ParseResult parsed) => TimeSpan.FromSeconds(parsed.Positive(Patience) ?? 120);

    public static IStoredRecording OpenFile(ParseResult parsed, string path) => RecordingFiles.Open(path, new() { RateHz = parsed.Positive(Rate) });
}
