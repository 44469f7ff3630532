using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeGateway.Journal.Verifying;
using EdgeGateway.Signals;

namespace EdgeGateway.Cli;

/// <summary>The output of both programs' verify commands.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, WriteIndented = true)]
[JsonSerializable(typeof(List<Verdict>))]
internal sealed partial class VerifyReport : JsonSerializerContext
{
    /// <summary>Prints every verdict, and then fails if one has a fault.</summary>
    public static void Print(IEnumerable<Verdict> verdicts, bool asJson)
    {
        var all = new List<Verdict>();
        foreach (var verdict in verdicts)
        {
            all.Add(verdict);
            if (!asJson)
            {
                Console.WriteLine(CommandRunner.Printable(string.Join("\n  ", LinesOf(verdict))));
            }
        }

        if (asJson)
        {
            Console.WriteLine(JsonSerializer.Serialize(all, Default.ListVerdict));
        }

        if (all.FindAll(verdict => !verdict.Ok) is [var first, ..] failed)
        {
            throw new UserException($"{failed.Count} of {all.Count} recordings failed. {NameOf(first)}: {first.Faults[0]}");
        }
    }

    private static string NameOf(Verdict verdict) => verdict.Id?.ToString() ?? "The file";

    private static IEnumerable<string> LinesOf(Verdict verdict) =>
    [
        $"{NameOf(verdict)}  {(verdict.Ok ? "ok" : "FAILED")}, {(verdict.Ended ? "ended" : "no end yet")}, {verdict.Entries} entries, {(verdict.Signed is { } signed ? $"{signed} signed" : "signatures not checked")}",
        .. verdict.Streams.Select(LineOf),
        .. verdict.Faults,
    ];

    private static string LineOf(StreamAccount stream)
    {
        (string Name, double Seconds)[] others = [("released after upload", stream.ReleasedS), ("sealed", stream.SealedS), ("missing", stream.MissingS)];
        var parts = stream.GapsS.Select(gap => (Name: $"gap ({gap.Key})", Seconds: gap.Value)).Concat(others.Where(part => part.Seconds > 0)).Prepend((Name: "samples", Seconds: stream.SamplesS));
        return $"stream {stream.Stream}: {stream.DurationS:0.###} s = {string.Join(" + ", parts.Select(part => $"{part.Seconds:0.###} s {part.Name}"))}";
    }
}
