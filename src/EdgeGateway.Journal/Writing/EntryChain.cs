using System.Buffers;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Journal.Writing;

/// <summary>Numbers, chains, seals and signs the entries of one run, and collects their bytes in <see cref="Pending"/>.</summary>
/// <param name="blank">What all envelopes of the run share, with the digest that its first entry points back to.</param>
internal sealed class EntryChain(Envelope blank, ECDsa? signer, RunKey? key)
{
    private readonly ArrayBufferWriter<byte> box = new();
    private Digest previous = blank.Previous;

    public Envelope Blank => blank;

    public ArrayBufferWriter<byte> Pending { get; } = new();

    /// <summary>The number of the next entry.</summary>
    public long Count { get; private set; }

    public void Add<T>(Envelope envelope, T payload, JsonTypeInfo<T> type)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(payload, type);
        var isLong = json.Length >= Deflation.LeastBytes;
        Add(isLong ? envelope with { Codec = PayloadCodec.DeflatedJson } : envelope, isLong ? Deflation.Deflate(json) : json);
    }

    public void Add(Envelope envelope, ReadOnlySpan<byte> payload)
    {
        payload = Seal(ref envelope, payload);
        Link(envelope, payload);
    }

    /// <summary>Takes over a record of an earlier run's tail log as it is, since its key may be gone.</summary>
    public void AddRecovered(Entry record) =>
        Link(record.Envelope with { Run = blank.Run, Ordinal = blank.Ordinal, Origin = EntryOrigin.Recovered }, record.Payload.Span);

    public void WriteTailRecord(Envelope envelope, ReadOnlySpan<byte> payload, IBufferWriter<byte> output)
    {
        payload = Seal(ref envelope, payload);
        Entry.Write(envelope with { Origin = EntryOrigin.Tail }, payload, signer, output);
    }

    private void Link(Envelope envelope, ReadOnlySpan<byte> payload)
    {
        previous = Entry.Write(envelope with { Number = Count, Previous = previous }, payload, signer, Pending);
        Count++;
    }

    private ReadOnlySpan<byte> Seal(scoped ref Envelope envelope, ReadOnlySpan<byte> payload)
    {
        if (key is null || !envelope.Kind.IsContent())
        {
            return payload;
        }

        envelope = envelope with { Cipher = PayloadCipher.AesGcm, Key = key.Run };
        box.ResetWrittenCount();
        key.Seal(payload, RunKey.ContextOf(envelope), box);
        return box.WrittenSpan;
    }
}
