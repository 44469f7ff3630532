using System.CommandLine;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeGateway.Cli;
using EdgeGateway.Devices;
using EdgeGateway.Gateway.Commands;
using EdgeGateway.Journal.Codec;

namespace EdgeGateway.Gateway.Bench;

/// <summary>Figures of a file leave out <paramref name="Filters"/>, in samples a second, and <paramref name="Recorder"/>.</summary>
internal sealed record BenchReport(string Processor, int VectorBits, Measurement Best, Measurement Fast, double? Filters, RecorderBench? Recorder);

internal static class BenchCommand
{
    private const double SyntheticSeconds = 30;

    public static Command Create()
    {
        var file = new Argument<string?>("FILE") { Description = "A recording on which to measure the codec alone", Arity = ArgumentArity.ZeroOrOne };
        return new Command("bench", "Measure how fast this board codes, filters and records") { file, CommonOptions.Json }.Does((parsed, _) =>
        {
            var report = Measure(parsed.GetValue(file));
            Console.WriteLine(parsed.GetValue(CommonOptions.Json) ? JsonSerializer.Serialize(report, BenchJson.Default.BenchReport) : string.Join('\n', Lines(report)));
        });
    }

    private static BenchReport Measure(string? path)
    {
        using var source = path is null ? Sources.Open(RecorderBench.Source, new() { FullSpeed = true }) : Formats.RecordingFiles.Open(path);
        var corpus = Corpus.Of(source, path is null ? SyntheticSeconds : double.PositiveInfinity);
        return new(
            $"{RuntimeInformation.ProcessArchitecture}".ToLowerInvariant(),
            8 * Vector<byte>.Count,
            Measurement.Take(new OwnCodec(CodecLevel.Best), corpus),
            Measurement.Take(new OwnCodec(CodecLevel.Fast), corpus),
            path is null ? FilterBench.SamplesPerSecond() : null,
            path is null ? RecorderBench.Take() : null);
    }

    private static IEnumerable<string> Lines(BenchReport report)
    {
        yield return $"{report.Processor} with {report.VectorBits}-bit vectors. Speeds are million samples a second, on one core.";
        foreach (var (name, level) in new[] { ("best", report.Best), ("fast", report.Fast) })
        {
            yield return $"Level {name}: {level.Bits:F2} bits a sample, encodes {level.Samples / level.EncodeSeconds / 1e6:F1}, decodes {level.Samples / level.DecodeSeconds / 1e6:F1}";
        }

        if (report is { Filters: { } filters, Recorder: { } recorder })
        {
            yield return $"Four biquads: {filters / 1e6:F0}";
            yield return $"Recording 32 channels at 500 Hz: {100 * recorder.CoreShare:F1} % of a core, and {recorder.JournalBitsPerSample / 8 * 32 * 500 * 86_400 / 1e9:F2} GB a day";
        }
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, WriteIndented = true)]
[JsonSerializable(typeof(BenchReport))]
internal sealed partial class BenchJson : JsonSerializerContext;
