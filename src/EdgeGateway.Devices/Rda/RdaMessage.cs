using System.Text;
using EdgeGateway.Devices.Network;
using static System.Buffers.Binary.BinaryPrimitives;

namespace EdgeGateway.Devices.Rda;

internal enum RdaType : uint
{
    Start = 1,
    Int16Data = 2,
    Stop = 3,
    FloatData = 4,
    ImpedanceStart = 6,
    Impedance = 7,
    ImpedanceStop = 8,
    KeepAlive = 10_000,
}

/// <summary>One whole message, where it lies in the buffer.</summary>
internal readonly ref struct RdaMessage(RdaType type, ReadOnlySpan<byte> body)
{
    public const int HeaderBytes = 24;
    public const int MaxBytes = 16 << 20;

    public static ReadOnlySpan<byte> Signature => [0x8E, 0x45, 0x58, 0x43, 0x96, 0xC9, 0x86, 0x4C, 0xAF, 0x4A, 0x98, 0xBB, 0xF6, 0xC9, 0x14, 0x50];

    public static Encoding NameEncoding { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public RdaType Type { get; } = type;

    public ReadOnlySpan<byte> Body { get; } = body;

    public int Length => HeaderBytes + Body.Length;

    public bool IsData => Type is RdaType.Int16Data or RdaType.FloatData;

    /// <summary>Finds the next message and leaves it in the buffer. Bytes before it are dropped: block numbers tell whether they held signal.</summary>
    public static bool TryPeek(ReceiveBuffer buffer, out RdaMessage message)
    {
        message = default;
        buffer.Consume(buffer.Pending.IndexOf(Signature) is >= 0 and var at ? at : Math.Max(0, buffer.Pending.Length - Signature.Length + 1));
        var bytes = buffer.Pending;
        if (bytes.Length < HeaderBytes)
        {
            return false;
        }

        var length = ReadUInt32LittleEndian(bytes[16..]);
        if (length is < HeaderBytes or > MaxBytes)
        {
            throw new InvalidDataException($"An RDA message has {HeaderBytes} to {MaxBytes} bytes, but this one claims {length}.");
        }

        if (bytes.Length < length)
        {
            return false;
        }

        message = new((RdaType)ReadUInt32LittleEndian(bytes[20..]), bytes[HeaderBytes..(int)length]);
        return true;
    }
}
