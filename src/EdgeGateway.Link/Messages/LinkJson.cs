using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Link.Remote;
using EdgeGateway.Link.Sealing;

namespace EdgeGateway.Link.Messages;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    MaxDepth = 8,
    Converters = [typeof(DigestConverter)])]
[JsonSerializable(typeof(Query))]
[JsonSerializable(typeof(Receipt))]
[JsonSerializable(typeof(StateMessage))]
[JsonSerializable(typeof(ImpedanceMessage))]
[JsonSerializable(typeof(QualityMessage))]
[JsonSerializable(typeof(PreviewMessage))]
[JsonSerializable(typeof(SealedMessage))]
[JsonSerializable(typeof(CommandStep))]
[JsonSerializable(typeof(RemoteCommand))]
[JsonSerializable(typeof(CommandResult))]
internal sealed partial class LinkJson : JsonSerializerContext
{
    public const int Version = 1;

    /// <summary>Leaves µ and ü as they are, for whoever reads along.</summary>
    private static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    public static byte[] Encode(object message)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, Readable))
        {
            JsonSerializer.Serialize(writer, message, message.GetType(), Default);
        }

        return bytes.ToArray();
    }

    /// <summary>Null if the bytes are no such message.</summary>
    public static T? Decode<T>(ReadOnlySpan<byte> json, JsonTypeInfo<T> type)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize(json, type);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

internal sealed class DigestConverter : JsonConverter<Digest>
{
    public override Digest Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        Span<byte> bytes = stackalloc byte[Digest.Size];
        return Convert.FromHexString(reader.GetString() ?? "", bytes, out _, out var written) == System.Buffers.OperationStatus.Done && written == Digest.Size
            ? Digest.Read(bytes)
            : throw new JsonException("A digest is 64 hexadecimal digits.");
    }

    public override void Write(Utf8JsonWriter writer, Digest value, JsonSerializerOptions options) => writer.WriteStringValue(value.ToString());
}
