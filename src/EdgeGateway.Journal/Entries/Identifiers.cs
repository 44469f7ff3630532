using System.Buffers;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace EdgeGateway.Journal.Entries;

/// <summary>Names one process's share of a recording. It is random, so that entry numbers never repeat.</summary>
[JsonConverter(typeof(Converter))]
internal readonly record struct RunId(long Value)
{
    public static bool TryParse(ReadOnlySpan<char> text, out RunId run)
    {
        var parsed = long.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var value);
        run = new(value);
        return parsed && text.Length == 16;
    }

    public override string ToString() => Value.ToString("x16", CultureInfo.InvariantCulture);

    internal sealed class Converter : JsonConverter<RunId>
    {
        public override RunId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            TryParse(reader.GetString(), out var run) ? run : throw new JsonException("A run id is 16 hexadecimal digits.");

        public override void Write(Utf8JsonWriter writer, RunId value, JsonSerializerOptions options) => writer.WriteStringValue(value.ToString());
    }
}

/// <summary>A gateway's id stands in topics, certificates and file names, so its alphabet is narrow.</summary>
internal static class GatewayId
{
    public const int MaxLength = 32;
    public const string Rule = "1 to 32 lower-case letters, digits and hyphens";

    private static readonly SearchValues<char> Alphabet = SearchValues.Create("abcdefghijklmnopqrstuvwxyz0123456789-");

    public static bool IsValid(ReadOnlySpan<char> id) => id.Length is > 0 and <= MaxLength && !id.ContainsAnyExcept(Alphabet);
}
