using System.Buffers.Binary;

namespace EdgeGateway.Formats.Wfdb;

/// <summary>One of the sample layouts of signal(5). Samples are packed in groups, which may straddle frames.</summary>
internal sealed record WfdbStorage(int Format, int Bits, int GroupSamples, int GroupBytes)
{
    /// <summary>Format 8 holds first differences, so it has no fixed range and reserves no value for "no reading".</summary>
    public bool IsDifferences => Format == 8;

    public static WfdbStorage Of(int format) => format switch
    {
        8 => new(format, 32, 1, 1),
        80 => new(format, 8, 1, 1),
        16 or 61 or 160 => new(format, 16, 1, 2),
        24 => new(format, 24, 1, 3),
        32 => new(format, 32, 1, 4),
        212 => new(format, 12, 2, 3),
        310 or 311 => new(format, 10, 3, 4),
        0 => throw new InvalidDataException("Null signals (format 0) are not supported."),
        508 or 516 or 524 => throw new InvalidDataException($"FLAC-compressed signals (format {format}) are not supported."),
        _ => throw new InvalidDataException($"There is no WFDB signal format {format}."),
    };

    /// <summary>The whole samples in a file of this size, whose last group may be partial.</summary>
    public long SamplesIn(long bytes) => (bytes / GroupBytes * GroupSamples) + (Format, bytes % GroupBytes) switch
    {
        (311, 3) => 2,
        (212 or 310 or 311, >= 2) => 1,
        _ => 0,
    };

    /// <summary>Unpacks whole groups.</summary>
    public void Unpack(ReadOnlySpan<byte> bytes, Span<int> samples)
    {
        for (; !bytes.IsEmpty; bytes = bytes[GroupBytes..], samples = samples[GroupSamples..])
        {
            switch (Format)
            {
                case 212:
                    samples[0] = Signed(bytes[0] | (bytes[1] << 8));
                    samples[1] = Signed(bytes[2] | ((bytes[1] >> 4) << 8));
                    break;
                case 310:
                    int first = BinaryPrimitives.ReadUInt16LittleEndian(bytes), second = BinaryPrimitives.ReadUInt16LittleEndian(bytes[2..]);
                    (samples[0], samples[1], samples[2]) = (Signed(first >> 1), Signed(second >> 1), Signed((first >> 11) | ((second >> 11) << 5)));
                    break;
                case 311:
                    var word = BinaryPrimitives.ReadInt32LittleEndian(bytes);
                    (samples[0], samples[1], samples[2]) = (Signed(word), Signed(word >> 10), Signed(word >> 20));
                    break;
                default:
                    samples[0] = Format switch
                    {
                        8 => (sbyte)bytes[0],
                        80 => bytes[0] - 128,
                        16 => BinaryPrimitives.ReadInt16LittleEndian(bytes),
                        61 => BinaryPrimitives.ReadInt16BigEndian(bytes),
                        160 => BinaryPrimitives.ReadUInt16LittleEndian(bytes) - 32768,
                        24 => Signed(bytes[0] | (bytes[1] << 8) | (bytes[2] << 16)),
                        _ => BinaryPrimitives.ReadInt32LittleEndian(bytes),
                    };
                    break;
            }
        }
    }

    private int Signed(int lowBits) => (lowBits << (32 - Bits)) >> (32 - Bits);
}
