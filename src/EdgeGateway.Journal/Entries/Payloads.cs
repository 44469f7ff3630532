using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Journal.Clocks;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Entries;

/// <summary>Entry 0 of every run, repeated at the start of each of the run's files.</summary>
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
    UseStringEnumConverter = true,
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
            return JsonSerializer.Deserialize(json, type) ?? throw new JsonException("It is null.");
        }
        catch (JsonException failure)
        {
            throw new InvalidDataException($"A stored {typeof(T).Name} is malformed: {failure.Message}", failure);
        }
    }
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
