using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Entries;

/// <summary>Stores an enum as a word. The words are spelt out here, so that renaming a member cannot change the format.</summary>
/// <param name="fallback">What a later version's word reads as; without one it is refused.</param>
internal abstract class WordConverter<T>(T? fallback, params (T Value, string Word)[] words) : JsonConverter<T>
    where T : struct, Enum
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        foreach (var (value, word) in words)
        {
            if (reader.ValueTextEquals(word))
            {
                return value;
            }
        }

        return fallback ?? throw new InvalidDataException($"The journal names a {typeof(T).Name} that this version does not know. Upgrade it.");
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WriteStringValue(words.First(pair => pair.Value.Equals(value)).Word);
}

internal sealed class SampleTypeWords() : WordConverter<SampleType>(
    null, (SampleType.Integer, "integer"), (SampleType.Float32, "float32"), (SampleType.Float64, "float64"));

internal sealed class ChannelKindWords() : WordConverter<ChannelKind>(
    ChannelKind.Other, (ChannelKind.Other, "other"), (ChannelKind.Eeg, "eeg"), (ChannelKind.Ecg, "ecg"), (ChannelKind.Eog, "eog"), (ChannelKind.Emg, "emg"), (ChannelKind.Status, "status"));

internal sealed class GapAccuracyWords() : WordConverter<GapAccuracy>(
    GapAccuracy.Unknown, (GapAccuracy.Exact, "exact"), (GapAccuracy.Bounded, "bounded"), (GapAccuracy.Unknown, "unknown"));

internal sealed class ClockQualityWords() : WordConverter<ClockQuality>(
    ClockQuality.Unset,
    (ClockQuality.Unset, "unset"),
    (ClockQuality.Stated, "stated"),
    (ClockQuality.ClockChip, "clock_chip"),
    (ClockQuality.Phone, "phone"),
    (ClockQuality.Archive, "archive"),
    (ClockQuality.Ntp, "ntp"));

/// <summary>The only time span that is stored is an offset from UTC, which ISO 8601 spells as +01:00.</summary>
internal sealed class UtcOffsetConverter : JsonConverter<TimeSpan>
{
    private const string Digits = @"hh\:mm";

    public override TimeSpan Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetString() is [('+' or '-') and var sign, .. var digits] && TimeSpan.TryParseExact(digits, Digits, CultureInfo.InvariantCulture, out var offset)
            ? sign == '-' ? -offset : offset
            : throw new JsonException("An offset from UTC looks like +01:00.");

    public override void Write(Utf8JsonWriter writer, TimeSpan value, JsonSerializerOptions options) =>
        writer.WriteStringValue((value < TimeSpan.Zero ? "-" : "+") + value.ToString(Digits, CultureInfo.InvariantCulture));
}

/// <summary>1e999 is valid JSON, and would read as infinity.</summary>
internal sealed class FiniteNumberConverter : JsonConverter<double>
{
    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TryGetDouble(out var value) && double.IsFinite(value) ? value : throw new JsonException("A number is out of range.");

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) => writer.WriteNumberValue(value);
}
