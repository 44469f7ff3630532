using System.Text.Json.Serialization;
using EdgeGateway.Signals;

namespace EdgeGateway.Http.Review;

/// <summary>What a montage needs to know of a channel. Voltages come in µV.</summary>
/// <param name="Row">Its place within its stream.</param>
internal sealed record ChannelView(string Name, string Unit, string Kind, int Stream, int Row, double RateHz)
{
    public static IReadOnlyList<ChannelView> AllOf(RecordingHeader header) =>
    [
        .. header.ChannelsInOrder().Select(at =>
            new ChannelView(at.Channel.Name, at.Channel.InMicrovolts().Unit, at.Channel.Kind.ToString().ToLowerInvariant(), at.Stream, at.Index, header.Streams[at.Stream].RateHz)),
    ];
}

internal sealed record MarkerView(double OnsetS, double DurationS, string Type, string Description)
{
    public static MarkerView Of(Marker marker) => new(marker.OnsetSeconds, marker.DurationSeconds, marker.Type, marker.Description);
}

internal sealed record GapView(int Stream, double OnsetS, double DurationS, string Cause)
{
    public static GapView Of(Gap gap, RecordingHeader header) =>
        new(gap.Stream, header.Streams[gap.Stream].SecondsAt(gap.Position), header.Streams[gap.Stream].SecondsAt(gap.Length), gap.Cause);
}

[JsonSerializable(typeof(RecordingDetails))]
[JsonSerializable(typeof(IReadOnlyList<ChannelView>))]
[JsonSerializable(typeof(TracePage))]
[JsonSerializable(typeof(Derivation))]
internal sealed partial class ReviewJson : JsonSerializerContext;
