using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Link;

/// <summary>Every topic is <c>edge/v1/GATEWAY/LEAF</c>, so that access rules can go by the gateway's id.</summary>
internal static class Topics
{
    public const string Journal = "journal";
    public const string Query = "query";
    public const string State = "state";
    public const string Impedance = "impedance";
    public const string Quality = "quality";
    public const string Preview = "preview";
    public const string Receipt = "receipt";
    public const string Command = "command";
    public const string Answer = "answer";

    /// <summary>The largest entry, with room to spare for its message.</summary>
    public const int MaxMessageBytes = Envelope.MaxPayloadBytes + (64 << 10);

    private const string Prefix = "edge/v1/";

    public static IReadOnlyList<string> FromGateway { get; } = [Journal, Query, State, Impedance, Quality, Preview, Answer];

    public static IReadOnlyList<string> ToGateway { get; } = [Receipt, Command];

    public static string Of(string gateway, string leaf) => $"{Prefix}{gateway}/{leaf}";

    public static (string Gateway, string Leaf)? Parse(string topic) =>
        topic.StartsWith(Prefix, StringComparison.Ordinal) && topic[Prefix.Length..].Split('/') is [var gateway, var leaf] && GatewayId.IsValid(gateway)
            ? (gateway, leaf)
            : null;
}
