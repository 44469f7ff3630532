using System.Runtime.InteropServices;
using System.Text;
using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;
using static System.Buffers.Binary.BinaryPrimitives;

namespace EdgeGateway.Devices.Rda;

/// <param name="Position">Counts from the first sample of its block.</param>
/// <param name="Channel">Counts from 0; negative for all.</param>
internal readonly record struct RdaMarker(int Position, int Points, int Channel, string Type, string Description);

/// <summary>Reads the bodies of messages. Whatever is wrong with one is an <see cref="InvalidDataException"/>.</summary>
internal static class RdaParser
{
    public const int MarkerHeadBytes = 16;
    public const int MaxTextBytes = 4096;

    /// <summary>A start message does not say of which type the samples will be, so the layout is that of floats until <see cref="As"/>.</summary>
    public static StreamLayout Start(ReadOnlySpan<byte> body)
    {
        var count = ReadUInt32LittleEndian(Take(ref body, 4));
        if (count is 0 or > RecordingHeader.MaxChannels)
        {
            throw new InvalidDataException($"The RDA server announces {count} channels, and 1 to {RecordingHeader.MaxChannels} can be recorded.");
        }

        // Rounding undoes the error of an interval such as 3333.33… µs.
        var rateHz = Math.Round(1e6 / ReadDoubleLittleEndian(Take(ref body, 8)), 9);
        var resolutions = Take(ref body, 8 * count);
        var channels = new Channel[count];
        for (var index = 0; index < count; index++)
        {
            var name = RdaMessage.NameEncoding.GetString(Text(ref body)).Trim();
            channels[index] = new(name.Length > 0 ? name : $"{index + 1}", Units.Microvolt, ReadDoubleLittleEndian(resolutions[(8 * index)..])) { Order = index };
        }

        return new RecordingHeader([new(rateHz, SampleType.Float32, channels)]).Validated().Streams[0];
    }

    public static StreamLayout As(this StreamLayout started, RdaType data) => data == RdaType.FloatData
        ? started
        : new(started.RateHz, SampleType.Integer, [.. started.Channels.Select(channel => channel with { Range = RawRange.Signed(16) })]);

    /// <summary>Fills the block, whose layout says of which type the samples are, and the list.</summary>
    /// <returns>The block's number.</returns>
    public static uint Data(ReadOnlySpan<byte> body, SampleBlock block, List<RdaMarker> markers)
    {
        var head = Take(ref body, 12);
        var (points, channels, width) = (ReadUInt32LittleEndian(head[4..]), block.Layout.Channels.Count, block.Layout.SampleType == SampleType.Integer ? 2 : 4);
        var samples = Take(ref body, (long)points * channels * width);
        block.Reset(0, (int)points);
        for (var channel = 0; channel < channels; channel++)
        {
            var row = block.Row(channel);
            for (var i = 0; i < row.Length; i++)
            {
                var word = samples[(((i * channels) + channel) * width)..];
                row[i] = width == 2 ? ReadInt16LittleEndian(word) : ReadInt32LittleEndian(word);
            }
        }

        markers.Clear();
        for (var left = ReadUInt32LittleEndian(head[8..]); left > 0; left--)
        {
            var fields = Take(ref body, MarkerHeadBytes);
            var texts = Take(ref body, (long)ReadUInt32LittleEndian(fields) - MarkerHeadBytes);
            var (type, description) = (TextFile.Decode(Text(ref texts)), TextFile.Decode(Text(ref texts)));
            markers.Add(new(ReadInt32LittleEndian(fields[4..]), ReadInt32LittleEndian(fields[8..]), ReadInt32LittleEndian(fields[12..]), type, description));
        }

        return ReadUInt32LittleEndian(head);
    }

    public static ElectrodeImpedance[] Impedances(ReadOnlySpan<byte> body)
    {
        // An electrode for each pole of each channel, with ground and reference.
        const int MaxElectrodes = (2 * RecordingHeader.MaxChannels) + 2;
        var count = ReadUInt32LittleEndian(Take(ref body, 4));
        var electrodes = count <= MaxElectrodes ? new ElectrodeImpedance[count] : throw new InvalidDataException($"An RDA message lists {count} electrodes, more than {MaxElectrodes}.");
        for (var index = 0; index < count; index++)
        {
            var kiloohms = ReadInt32LittleEndian(Take(ref body, 12)[8..]);
            var name = Encoding.Unicode.GetString(Limited(Take(ref body, 2L * MemoryMarshal.Cast<byte, ushort>(body).IndexOf((ushort)0)))).Trim();
            Take(ref body, 2);
            electrodes[index] = new(name.Length > 0 ? name : $"{index + 1}", kiloohms >= 0 ? kiloohms : null);
        }

        return electrodes;
    }

    /// <summary>Up to the next NUL, or to the end where a server leaves the last one out.</summary>
    private static ReadOnlySpan<byte> Text(scoped ref ReadOnlySpan<byte> bytes)
    {
        var text = bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes;
        bytes = bytes[Math.Min(bytes.Length, text.Length + 1)..];
        return Limited(text);
    }

    private static ReadOnlySpan<byte> Limited(ReadOnlySpan<byte> text) =>
        text.Length <= MaxTextBytes ? text : throw new InvalidDataException($"A text in an RDA message has {text.Length} bytes, more than {MaxTextBytes}.");

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> bytes, long count)
    {
        var taken = count >= 0 && count <= bytes.Length ? bytes[..(int)count] : throw new InvalidDataException("An RDA message is shorter than what it says it holds.");
        bytes = bytes[taken.Length..];
        return taken;
    }
}
