using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;

namespace EdgeGateway.Gateway.Averaging;

/// <summary>The averages at one moment. The page, the download and the recording all get this record as JSON.</summary>
internal sealed record Averages(int Version, double RateHz, IReadOnlyList<AveragedChannel> Channels, IReadOnlyList<GroupAverage> Groups)
{
    public const int CurrentVersion = 1;

    public static Averages None { get; } = new(CurrentVersion, 0, [], []);

    /// <summary>A row for each point of each group.</summary>
    public string ToCsv()
    {
        var text = new StringBuilder().AppendJoin(',', ["group", "segments", "ms", .. Channels.Select(channel => Cell($"{channel.Name} ({channel.Unit})"))]).Append("\r\n");
        foreach (var group in Groups.Where(group => group.Accepted > 0))
        {
            for (var point = 0; point < group.Points; point++)
            {
                text.Append(CultureInfo.InvariantCulture, $"{Cell(group.Name)},{group.Accepted},{Math.Round(group.FromMs + (1000 * point / RateHz), 6)}");
                foreach (var row in group.Values)
                {
                    text.Append(CultureInfo.InvariantCulture, $",{row[point]}");
                }

                text.Append("\r\n");
            }
        }

        return text.ToString();
    }

    /// <summary>The apostrophe keeps a spreadsheet from running a name as a formula.</summary>
    private static string Cell(string text) => $"\"{(text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" : "")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}

internal sealed record AveragedChannel(string Name, string Unit);

/// <param name="FromMs">The time of the first point, counted from the marker.</param>
/// <param name="Values">By channel and point; empty until a segment is accepted.</param>
internal sealed record GroupAverage(string Name, IReadOnlyList<string> Markers, double FromMs, int Points, int Accepted, LeftOut LeftOut, float[][] Values);

/// <summary>Markers that gave no accepted segment, by the first reason that applied.</summary>
internal sealed record LeftOut(int Overlap, int Gap, int BadInterval, int Gradient, int Difference, int Amplitude, int LowActivity);

internal enum Verdict
{
    Accepted,
    Overlap,
    Gap,
    BadInterval,
    Gradient,
    Difference,
    Amplitude,
    LowActivity,
}

/// <param name="Start">The wall time at which the recording began.</param>
internal sealed record StoredAverage(Guid Recording, DateTime? Start, string? Participant, string? Task, double RateHz, IReadOnlyList<string> Groups);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Averages))]
[JsonSerializable(typeof(List<StoredAverage>))]
internal sealed partial class AveragingJson : JsonSerializerContext;
