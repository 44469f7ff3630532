using System.Text.Json;
using System.Text.Json.Serialization;

namespace EdgeGateway.Gateway.Http;

/// <summary>Spells an enum's members in JSON as its keys are spelt.</summary>
internal sealed class WordConverter<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false)
    where T : struct, Enum;
