using EdgeGateway.Linux;
using EdgeGateway.Signals;
using static System.Buffers.Binary.BinaryPrimitives;

namespace EdgeGateway.Devices.Lsl;

/// <summary>Between blocks and LSL's samples, each of which is one value of every channel.</summary>
internal static class LslFrames
{
    private const long LargestExact = 1L << 53;

    public static IReadOnlyDictionary<string, LslFormat> Formats { get; } = new Dictionary<string, LslFormat>
    {
        ["float32"] = LslFormat.Float32,
        ["double64"] = LslFormat.Double64,
        ["int8"] = LslFormat.Int8,
        ["int16"] = LslFormat.Int16,
        ["int32"] = LslFormat.Int32,
        ["int64"] = LslFormat.Int64,
    };

    public static int Bytes(this LslFormat format) => format switch { LslFormat.Int8 => 1, LslFormat.Int16 => 2, LslFormat.Float32 or LslFormat.Int32 => 4, _ => 8 };

    public static SampleType SampleType(this LslFormat format) =>
        format == LslFormat.Float32 ? Signals.SampleType.Float32 : format.Bytes() == 8 ? Signals.SampleType.Float64 : Signals.SampleType.Integer;

    public static SampleBlock Decode(LslFormat format, ReadOnlySpan<byte> frames, SampleBlock block)
    {
        var (channels, width) = (block.Layout.Channels.Count, format.Bytes());
        block.Reset(0, frames.Length / (channels * width));
        for (var channel = 0; channel < channels; channel++)
        {
            for (var i = 0; i < block.Count; i++)
            {
                var word = frames[(((i * channels) + channel) * width)..];
                if (width == 8)
                {
                    block.SetFloat64(channel, i, format == LslFormat.Double64 ? ReadDoubleLittleEndian(word) : Exactly(ReadInt64LittleEndian(word)));
                }
                else
                {
                    block.Row(channel)[i] = width switch { 1 => (sbyte)word[0], 2 => ReadInt16LittleEndian(word), _ => ReadInt32LittleEndian(word) };
                }
            }
        }

        return block;
    }

    /// <summary>The block is of the format's <see cref="SampleType"/>, and its values fit.</summary>
    public static void Encode(LslFormat format, SampleBlock block, int index, Span<byte> frame)
    {
        Span<byte> word = stackalloc byte[8];
        for (var channel = 0; channel < block.Layout.Channels.Count; channel++)
        {
            WriteInt64LittleEndian(word, format switch
            {
                LslFormat.Double64 => BitConverter.DoubleToInt64Bits(block.Raw(channel, index)),
                LslFormat.Int64 => (long)block.Raw(channel, index),
                _ => block.Row(channel)[index],
            });
            word[..format.Bytes()].CopyTo(frame[(channel * format.Bytes())..]);
        }
    }

    private static double Exactly(long value) =>
        value is >= -LargestExact and <= LargestExact ? value : throw new InvalidDataException("The LSL stream holds an integer beyond ±2^53, which cannot be stored exactly.");
}
