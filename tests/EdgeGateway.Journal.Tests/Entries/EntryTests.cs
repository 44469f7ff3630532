using System.Buffers.Binary;
using System.Security.Cryptography;
using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Journal.Tests.Entries;

public sealed class EntryTests
{
    [Fact]
    public void Every_field_and_payload_comes_back()
    {
        var random = new Random(1);
        for (var round = 0; round < 500; round++)
        {
            var (envelope, payload) = (AnyEnvelope(random), AnyBytes(random, random.Next(300)));

            var entry = TestJournal.Make(envelope, payload);

            Assert.Equal(envelope with { PayloadBytes = payload.Length }, entry.Envelope);
            Assert.Equal(payload, entry.Payload.ToArray());
        }
    }

    [Fact]
    public void Any_flipped_bit_and_any_cut_is_noticed()
    {
        using var signer = TestJournal.GatewayKey();
        var good = TestJournal.Make(AnyEnvelope(new(2)), "payload"u8, signer).Bytes;
        for (var bit = 0; bit < 8 * good.Length; bit++)
        {
            var bytes = good.ToArray();
            bytes[bit / 8] ^= (byte)(1 << (bit % 8));

            Assert.Null(Entry.Read(bytes));
            Assert.Null(Entry.Read(good[..(bit / 8)]));
        }
    }

    [Fact]
    public void A_signature_holds_for_its_key_alone()
    {
        using var signer = TestJournal.GatewayKey();
        using var other = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var envelope = AnyEnvelope(new(3));

        Assert.True(TestJournal.Make(envelope, [], signer).IsSignedBy(signer));
        Assert.False(TestJournal.Make(envelope, [], other).IsSignedBy(signer));
        Assert.False(TestJournal.Make(envelope, []).IsSignedBy(signer));
    }

    [Fact]
    public void A_later_version_is_not_taken_for_damage()
    {
        var bytes = TestJournal.Make(AnyEnvelope(new(4)), []).Bytes.ToArray();
        bytes[4] = 2;
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(136), Envelope.Check(bytes.AsSpan(0, 136)));

        Assert.Contains("version 2", Assert.Throws<InvalidDataException>(() => Entry.Read(bytes)).Message);
    }

    [Fact]
    public void A_payload_may_reach_its_limit_but_not_pass_it()
    {
        Assert.Equal(2 << 20, TestJournal.Make(AnyEnvelope(new(5)), new byte[2 << 20]).Payload.Length);
        Assert.Throws<InvalidDataException>(() => TestJournal.Make(AnyEnvelope(new(5)), new byte[(2 << 20) + 1]));
    }

    private static byte[] AnyBytes(Random random, int count)
    {
        var bytes = new byte[count];
        random.NextBytes(bytes);
        return bytes;
    }

    private static Envelope AnyEnvelope(Random random) => new()
    {
        Gateway = random.GetString("abcxyz019-", random.Next(1, 33)),
        Recording = new(AnyBytes(random, 16)),
        Run = new(random.NextInt64(long.MinValue, long.MaxValue)),
        Key = new(random.NextInt64(long.MinValue, long.MaxValue)),
        Ordinal = random.Next(),
        Number = random.NextInt64(1L << 32),
        Kind = (EntryKind)random.Next(256),
        Codec = (PayloadCodec)random.Next(256),
        Cipher = (PayloadCipher)random.Next(256),
        Origin = (EntryOrigin)random.Next(256),
        Stream = random.Next(1 << 16),
        Position = random.NextInt64(Envelope.MaxPosition),
        Count = random.NextInt64(Envelope.MaxPosition),
        Previous = Digest.Read(AnyBytes(random, Digest.Size)),
    };
}
