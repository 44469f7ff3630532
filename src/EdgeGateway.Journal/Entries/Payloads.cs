using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Journal.Clocks;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Entries;

/// <summary>Entry 0 of every run, repeated at the start of each of the run's files, since nothing can be decoded without it.</summary>
internal sealed record RunHeader(RecordingHeader Recording)
{
    /// <summary>The IANA time zone in which the recording is made.</summary>
    public string? Zone { get; init; }

    /// <summary>Where on the timeline the recording is to stop.</summary>
    public double? PlannedSeconds { get; init; }

    public PreviousRun? Previous { get; init; }

    /// <summary>The run's key, readable by the archive alone.</summary>
    public byte[]? WrappedKey { get; init; }
}

/// <summary>How many entries the run before has, so that a reader can tell when its last ones are missing.</summary>
internal sealed record PreviousRun(RunId Run, long Entries);

/// <summary>The payload of checkpoints and of the end: how far each stream has come.</summary>
/// <param name="Reason">Why the run stops here, if it does.</param>
internal sealed record Checkpoint(IReadOnlyList<long> Ends, string? Reason = null);

/// <summary>A gap's stream, position and length stand in its envelope.</summary>
internal sealed record GapDetails(string Cause, GapAccuracy Accuracy, long? MinLength = null, long? MaxLength = null);

/// <summary>The gateway's word that it no longer has these entries, so that nobody waits for them.</summary>
internal sealed record Loss(RunId Run, IReadOnlyList<NumberRange> Ranges, string Cause);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters =
    [
        typeof(SampleTypeWords), typeof(ChannelKindWords), typeof(GapAccuracyWords), typeof(ClockQualityWords),
        typeof(UtcOffsetConverter), typeof(FiniteNumberConverter),
    ],
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    MaxDepth = 16)]
[JsonSerializable(typeof(RunHeader))]
[JsonSerializable(typeof(Checkpoint))]
[JsonSerializable(typeof(GapDetails))]
[JsonSerializable(typeof(Loss))]
[JsonSerializable(typeof(ClockAnchor))]
[JsonSerializable(typeof(List<Marker>))]
[JsonSerializable(typeof(ImpedanceDetails))]
[JsonSerializable(typeof(Attachment))]
internal sealed partial class Payloads : JsonSerializerContext
{
    public static T Parse<T>(ReadOnlySpan<byte> json, JsonTypeInfo<T> type)
    {
        try
        {
            var payload = JsonSerializer.Deserialize(Deflation.Inflate(json), type) ?? throw new JsonException("It is null.");
            return FaultOf(payload) is { } fault ? throw new JsonException(fault) : payload;
        }
        catch (JsonException failure)
        {
            throw new InvalidDataException($"A stored {typeof(T).Name} is malformed: {failure.Message}", failure);
        }
    }

    /// <summary>What the types cannot say: lists may hold nulls, and a long holds more than an entry's number.</summary>
    private static string? FaultOf(object payload) => payload switch
    {
        RunHeader header when header.Recording.Streams.Any(stream => stream is null || stream.Channels.Contains(null)) => "A stream or a channel is null.",
        RunHeader { Recording.Properties: { } properties } when properties.Values.Contains(null) => "A property is null.",
        RunHeader { Previous.Entries: < 0 or > uint.MaxValue } => "The previous run's length is out of range.",
        Loss loss when loss.Ranges.Any(range => range.First < 0 || range.Last < range.First || range.Last > uint.MaxValue) => "An entry's number is out of range.",
        ImpedanceDetails check when check.Electrodes.Count != check.Kiloohms.Count || check.Electrodes.Contains(null) => "Its names and values do not pair up.",
        _ => null,
    };
}

/// <summary>Names and values side by side, with null for an electrode that is out of range.</summary>
internal sealed record ImpedanceDetails(double OnsetSeconds, IReadOnlyList<string> Electrodes, IReadOnlyList<double?> Kiloohms)
{
    public static ImpedanceDetails Of(ImpedanceCheck check) => new(
        check.OnsetSeconds,
        [.. check.Electrodes.Select(electrode => electrode.Name)],
        [.. check.Electrodes.Select(electrode => electrode.Kiloohms is { } value && double.IsFinite(value) ? value : (double?)null)]);

    public ImpedanceCheck ToCheck() => new(OnsetSeconds, [.. Electrodes.Zip(Kiloohms, (name, value) => new ElectrodeImpedance(name, value))]);
}
