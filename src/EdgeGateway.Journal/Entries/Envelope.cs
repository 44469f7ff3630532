using System.Numerics;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace EdgeGateway.Journal.Entries;

/// <summary>The fixed head of an entry. docs/journal-format.md has the layout.</summary>
internal readonly record struct Envelope
{
    public const int Size = 140;
    public const byte Version = 1;
    public const int MaxPayloadBytes = 2 << 20;

    /// <summary>Far above any real position, and far enough below the limit of a long to add without overflow.</summary>
    public const long MaxPosition = 1L << 50;

    private const int CheckOffset = Size - sizeof(uint);

    public static ReadOnlySpan<byte> Magic => "EGRE"u8;

    public required string Gateway { get; init; }

    public required Guid Recording { get; init; }

    public required RunId Run { get; init; }

    /// <summary>Counts a recording's runs from 1. A note that was added afterwards has 0.</summary>
    public required int Ordinal { get; init; }

    public long Number { get; init; }

    public EntryKind Kind { get; init; }

    public PayloadCodec Codec { get; init; }

    public PayloadCipher Cipher { get; init; }

    /// <summary>The run whose key sealed the payload.</summary>
    public RunId Key { get; init; }

    public EntryOrigin Origin { get; init; }

    public Authenticator Authenticator { get; init; }

    public int Stream { get; init; }

    /// <summary>The first sample of a block or gap; the first byte of an attachment's part.</summary>
    public long Position { get; init; }

    public long Count { get; init; }

    public Digest Previous { get; init; }

    public int PayloadBytes { get; init; }

    public int TrailerBytes => Digest.Size + (Authenticator == Authenticator.None ? 0 : Entry.SignatureBytes) + sizeof(uint);

    public int EntryBytes => Size + PayloadBytes + TrailerBytes;

    /// <summary>False for damage. An intact envelope of a later version throws, so that it is never taken for damage.</summary>
    public static bool TryRead(ReadOnlySpan<byte> bytes, out Envelope envelope)
    {
        envelope = default;
        if (bytes.Length < Size || !bytes.StartsWith(Magic) || ReadUInt32LittleEndian(bytes[CheckOffset..]) != Check(bytes[..CheckOffset]))
        {
            return false;
        }

        if (bytes[4] != Version)
        {
            throw new InvalidDataException($"The journal has format version {bytes[4]}, and this program reads version {Version}. Upgrade it.");
        }

        envelope = new()
        {
            Kind = (EntryKind)bytes[5],
            Codec = (PayloadCodec)bytes[6],
            Cipher = (PayloadCipher)bytes[7],
            Origin = (EntryOrigin)bytes[8],
            Authenticator = (Authenticator)bytes[9],
            Stream = ReadUInt16LittleEndian(bytes[10..]),
            PayloadBytes = ReadInt32LittleEndian(bytes[12..]),
            Recording = new Guid(bytes[16..32], bigEndian: true),
            Run = new(ReadInt64BigEndian(bytes[32..])),
            Key = new(ReadInt64BigEndian(bytes[40..])),
            Ordinal = ReadInt32LittleEndian(bytes[48..]),
            Number = ReadUInt32LittleEndian(bytes[52..]),
            Position = ReadInt64LittleEndian(bytes[56..]),
            Count = ReadInt64LittleEndian(bytes[64..]),
            Previous = Digest.Read(bytes[72..]),
            Gateway = Encoding.ASCII.GetString(bytes[104..CheckOffset].TrimEnd((byte)0)),
        };
        return envelope is { PayloadBytes: >= 0 and <= MaxPayloadBytes, Ordinal: >= 0, Position: >= 0 and <= MaxPosition, Count: >= 0 and <= MaxPosition }
            && GatewayId.IsValid(envelope.Gateway);
    }

    /// <summary>CRC-32C.</summary>
    public static uint Check(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        foreach (var value in bytes)
        {
            crc = BitOperations.Crc32C(crc, value);
        }

        return ~crc;
    }

    public void Write(Span<byte> bytes)
    {
        bytes[..Size].Clear();
        Magic.CopyTo(bytes);
        (bytes[4], bytes[5], bytes[6]) = (Version, (byte)Kind, (byte)Codec);
        (bytes[7], bytes[8], bytes[9]) = ((byte)Cipher, (byte)Origin, (byte)Authenticator);
        WriteUInt16LittleEndian(bytes[10..], checked((ushort)Stream));
        WriteInt32LittleEndian(bytes[12..], PayloadBytes);
        Recording.TryWriteBytes(bytes[16..], bigEndian: true, out _);
        WriteInt64BigEndian(bytes[32..], Run.Value);
        WriteInt64BigEndian(bytes[40..], Key.Value);
        WriteInt32LittleEndian(bytes[48..], Ordinal);
        WriteUInt32LittleEndian(bytes[52..], checked((uint)Number));
        WriteInt64LittleEndian(bytes[56..], Position);
        WriteInt64LittleEndian(bytes[64..], Count);
        Previous.Write(bytes[72..]);
        Encoding.ASCII.GetBytes(Gateway, bytes[104..CheckOffset]);
        WriteUInt32LittleEndian(bytes[CheckOffset..], Check(bytes[..CheckOffset]));
    }
}
