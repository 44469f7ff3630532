using System.Text.Json.Serialization;

namespace EdgeGateway.Link.Security;

/// <summary>What the archive hands a gateway at enrolment and at each renewal. Certificates are DER, keys SubjectPublicKeyInfo.</summary>
/// <param name="Broker">Null for the archive's own, at the address where the gateway enrolled.</param>
internal sealed record Credentials(string Gateway, byte[] Certificate, byte[] Authority, byte[] ReceiptKey, byte[] SealingKey, string? Broker);

/// <param name="Gateway">The id that the gateway's recordings bear, if it has any.</param>
/// <param name="Entries">The digests, end to end, of the entries on its card, which its new key has not signed.</param>
internal sealed record EnrolmentRequest(string? Gateway, byte[] Entries)
{
    public const int MaxEntries = 2_000_000;
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    MaxDepth = 8)]
[JsonSerializable(typeof(Credentials))]
[JsonSerializable(typeof(EnrolmentRequest))]
internal sealed partial class EnrolmentJson : JsonSerializerContext;
