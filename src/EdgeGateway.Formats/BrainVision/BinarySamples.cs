using System.Buffers.Binary;
using System.Runtime.InteropServices;
using EdgeGateway.Signals;
using Microsoft.Win32.SafeHandles;

namespace EdgeGateway.Formats.BrainVision;

internal sealed class BinarySamples : ISampleFile
{
    private const string Section = "Binary Infos";

    private readonly SafeFileHandle file;
    private readonly int channels;
    private readonly bool vectorized;
    private readonly string format;
    private readonly bool bigEndian;
    private readonly int width;
    private readonly long dataOffset;
    private readonly long channelOffset;
    private readonly long segmentHeader;

    /// <summary>Samples from one segment header to the next; in a file without such headers, all.</summary>
    private readonly long segmentPoints;

    public BinarySamples(SafeFileHandle file, IniFile header, int channels, bool vectorized, long statedPoints)
    {
        (this.file, this.channels, this.vectorized) = (file, channels, vectorized);
        format = header.Choice(Section, "BinaryFormat", "INT_16", "UINT_16", "INT_32", "IEEE_FLOAT_32");
        SampleType = format == "IEEE_FLOAT_32" ? SampleType.Float32 : SampleType.Integer;
        bigEndian = header.Choice(Section, "UseBigEndianOrder", "NO", "YES") == "YES" && SampleType == SampleType.Integer;
        width = format.EndsWith("16", StringComparison.Ordinal) ? 2 : 4;
        dataOffset = header.Number<int>(Section, "DataOffset", 0);
        channelOffset = vectorized ? header.Number<int>(Section, "ChannelOffset", 0) : 0;
        segmentHeader = header.Number<int>(Section, "SegmentHeaderSize", 0);

        var bytes = Math.Max(0, RandomAccess.GetLength(file) - dataOffset - header.Number<int>(Section, "TrailerSize", 0));
        var frame = channels * width;
        segmentPoints = segmentHeader > 0 ? header.Number<int>("Common Infos", "SegmentDataPoints")
            : vectorized && statedPoints > 0 ? statedPoints
            : Math.Max(1, (bytes - (channels * channelOffset)) / frame);
        if (segmentPoints == 0)
        {
            throw new InvalidDataException("SegmentHeaderSize is given, but SegmentDataPoints is 0.");
        }

        // In a cut vectorized file the last channel decides how much is whole.
        var (segments, rest) = Math.DivRem(bytes, SegmentBytes);
        var tail = vectorized ? (rest - OffsetInSegment(channels - 1)) / width : (rest - segmentHeader) / frame;
        Count = (segments * segmentPoints) + Math.Max(0, tail);
        IsCut = vectorized ? rest > 0 : rest > 0 && (rest - segmentHeader) % frame != 0;
        if (vectorized && IsCut && statedPoints == 0 && segmentHeader == 0)
        {
            throw new InvalidDataException("The vectorized data file is truncated, and without DataPoints its channels cannot be told apart.");
        }
    }

    public SampleType SampleType { get; }

    public long Count { get; }

    public bool IsCut { get; }

    private long SegmentBytes => OffsetInSegment(channels) - channelOffset;

    public Action<SampleBlock> Start()
    {
        var (position, buffer) = (0L, Array.Empty<byte>());
        return block =>
        {
            buffer = buffer.Length < block.Words.Length * width ? new byte[block.Words.Length * width] : buffer;
            for (var done = 0; done < block.Count;)
            {
                var (segment, index) = Math.DivRem(position, segmentPoints);
                var count = (int)Math.Min(block.Count - done, segmentPoints - index);
                var start = dataOffset + (segment * SegmentBytes);
                var bytes = buffer.AsSpan(0, count * width * (vectorized ? 1 : channels));
                if (!vectorized)
                {
                    Load(bytes, start + segmentHeader + (index * channels * width));
                }

                for (var channel = 0; channel < channels; channel++)
                {
                    if (vectorized)
                    {
                        Load(bytes, start + OffsetInSegment(channel) + (index * width));
                    }

                    Unpack(bytes[(vectorized ? 0 : channel * width)..], vectorized ? 1 : channels, block.Row(channel).Slice(done, count));
                }

                (done, position) = (done + count, position + count);
            }
        };
    }

    private long OffsetInSegment(int channel) => segmentHeader + channelOffset + (channel * (channelOffset + (segmentPoints * width)));

    private void Load(Span<byte> bytes, long offset)
    {
        if (RandomAccess.Read(file, bytes, offset) < bytes.Length)
        {
            throw new InvalidDataException("The data file became shorter while it was being read.");
        }

        if (bigEndian && width == 2)
        {
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, short>(bytes), MemoryMarshal.Cast<byte, short>(bytes));
        }
        else if (bigEndian)
        {
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, int>(bytes), MemoryMarshal.Cast<byte, int>(bytes));
        }
    }

    private void Unpack(ReadOnlySpan<byte> bytes, int stride, Span<int> row)
    {
        if (width == 4)
        {
            var words = MemoryMarshal.Cast<byte, int>(bytes);
            for (var i = 0; i < row.Length; i++)
            {
                row[i] = words[i * stride];
            }

            return;
        }

        var halves = MemoryMarshal.Cast<byte, short>(bytes);
        var mask = format == "UINT_16" ? ushort.MaxValue : -1;
        for (var i = 0; i < row.Length; i++)
        {
            row[i] = halves[i * stride] & mask;
        }
    }
}
