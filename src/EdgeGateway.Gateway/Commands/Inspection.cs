using System.Text.Json.Serialization;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Commands;

/// <summary>What <c>inspect --json</c> prints. Scripts rely on these names.</summary>
/// <param name="StartTime">Local time, as most formats know no other.</param>
internal sealed record Inspection(
    List<InspectedChannel> Channels,
    string? StartTime,
    InspectedClock? Clock,
    double DurationS,
    IReadOnlyList<InspectedMarker> Markers,
    IReadOnlyList<InspectedGap> Gaps,
    IReadOnlyList<InspectedImpedances> Impedances,
    IReadOnlyList<string> Warnings)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? SampleBytes { get; init; }

    public static Inspection Of(Survey survey, IReadOnlyList<string> warnings)
    {
        var (header, start) = (survey.Header, survey.Header.Start);
        return new(
            [.. header.ChannelsInOrder().Select(address => ChannelOf(address.Channel.InMicrovolts(), header.Streams[address.Stream].RateHz, survey.Statistics(address)))],
            Reports.Iso(start),
            start is null ? null : new(start.Quality.ToString().ToLowerInvariant(), start.UncertaintySeconds, start.DriftPpm, start.Zone, start.UtcOffset?.TotalSeconds),
            survey.DurationSeconds,
            [.. survey.Markers.Select(marker => new InspectedMarker(marker.OnsetSeconds, marker.DurationSeconds, marker.Type, marker.Description, marker.Channel))],
            GapsOf(survey),
            [.. survey.Impedances.Select(check => new InspectedImpedances(check.OnsetSeconds, check.Electrodes))],
            warnings);
    }

    private static InspectedChannel ChannelOf(Channel channel, double rateHz, ChannelStatistics statistics)
    {
        double? Physical(double raw) => statistics.ValidSamples > 0 && channel.ToPhysical(raw) is var value && double.IsFinite(value) ? value : null;
        var (low, high) = channel.Scale < 0 ? (statistics.RawMax, statistics.RawMin) : (statistics.RawMin, statistics.RawMax);
        return new(channel.Name, channel.Unit, rateHz, statistics.Samples, Physical(low), Physical(high), Physical(statistics.RawMean));
    }

    /// <summary>A gap that several streams share is listed once.</summary>
    private static List<InspectedGap> GapsOf(Survey survey) =>
    [
        .. survey.Gaps
            .GroupBy(gap => (
                Onset: Math.Round(survey.Header.Streams[gap.Stream].SecondsAt(gap.Position), 9),
                Duration: Math.Round(survey.Header.Streams[gap.Stream].SecondsAt(gap.Length), 9),
                gap.Cause,
                gap.Accuracy))
            .Select(same => new InspectedGap(same.Key.Onset, same.Key.Duration, same.Key.Cause, same.Key.Accuracy.ToString().ToLowerInvariant(), [.. same.Select(gap => gap.Stream)]))
            .OrderBy(gap => gap.OnsetS),
    ];
}

internal sealed record InspectedChannel(string Name, string Unit, double RateHz, long Samples, double? Min, double? Max, double? Mean);

internal sealed record InspectedClock(string Quality, double? UncertaintyS, double? DriftPpm, string? Zone, double? UtcOffsetS);

internal sealed record InspectedMarker(double OnsetS, double DurationS, string Type, string Description, string? Channel);

internal sealed record InspectedGap(double OnsetS, double DurationS, string Cause, string Accuracy, IReadOnlyList<int> Streams);

internal sealed record InspectedImpedances(double OnsetS, IReadOnlyList<ElectrodeImpedance> Electrodes);
