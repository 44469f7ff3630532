using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Serialization;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Link.Messages;

namespace EdgeGateway.Link.Sealing;

/// <summary>Another message, sealed as a journal's payload is, and bound to its topic.</summary>
internal sealed record SealedMessage(byte[] WrappedKey, byte[] Sealed)
{
    [JsonPropertyOrder(-1)]
    public int Version { get; } = LinkJson.Version;

    public static RunKey NewKey(ECDiffieHellman recipient) => RunKey.Create(default, recipient);

    public static SealedMessage Of(object message, RunKey key, string topic)
    {
        var box = new ArrayBufferWriter<byte>();
        key.Seal(LinkJson.Encode(message), Encoding.UTF8.GetBytes(topic), box);
        return new(key.Wrapped, box.WrittenSpan.ToArray());
    }

    /// <summary>Empty if it was not sealed with this key for this topic.</summary>
    public byte[] Open(RunKey? key, string topic) => key?.Open(Sealed, Encoding.UTF8.GetBytes(topic)) ?? [];
}
