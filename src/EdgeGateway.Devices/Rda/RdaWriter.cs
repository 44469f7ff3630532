using System.Buffers;
using System.Text;
using EdgeGateway.Signals;
using static System.Buffers.Binary.BinaryPrimitives;

namespace EdgeGateway.Devices.Rda;

/// <summary>The server's side of RDA: appends whole messages to a buffer.</summary>
internal sealed class RdaWriter(IBufferWriter<byte> output)
{
    /// <summary>A message without a body, such as <see cref="RdaType.Stop"/>.</summary>
    public void Empty(RdaType type) => Header(type, 0);

    /// <summary>A channel's resolution is its scale, in µV where it measures a voltage.</summary>
    public void Start(StreamLayout layout)
    {
        Header(RdaType.Start, 12 + layout.Channels.Sum(channel => 8 + SizeOf(channel.Name, RdaMessage.NameEncoding)));
        Int32(layout.Channels.Count);
        Double(1e6 / layout.RateHz);
        foreach (var channel in layout.Channels)
        {
            Double(channel.InMicrovolts().Scale);
        }

        foreach (var channel in layout.Channels)
        {
            Text(channel.Name, RdaMessage.NameEncoding);
        }
    }

    /// <summary>Raw values keep their bits where the type can hold them; else they are rounded, and clipped to 16 bits. A channel's offset is folded in.</summary>
    public void Data(RdaType type, uint number, SampleBlock block, ReadOnlySpan<RdaMarker> markers)
    {
        var (channels, width) = (block.Layout.Channels.Count, type == RdaType.Int16Data ? 2 : 4);
        var (sampleBytes, markerBytes) = ((long)block.Count * channels * width, 0L);
        foreach (var marker in markers)
        {
            markerBytes += SizeOf(marker);
        }

        Header(type, 12 + sampleBytes + markerBytes);
        Int32((int)number);
        Int32(block.Count);
        Int32(markers.Length);
        var samples = output.GetSpan((int)sampleBytes);
        for (var channel = 0; channel < channels; channel++)
        {
            var shift = block.Layout.Channels[channel] is { Offset: not 0, Scale: not 0 } shifted ? shifted.Offset / shifted.Scale : 0;
            var isVerbatim = shift == 0 && block.Layout.SampleType == SampleType.Float32;
            for (var i = 0; i < block.Count; i++)
            {
                var word = samples[(((i * channels) + channel) * width)..];
                if (width == 2)
                {
                    WriteInt16LittleEndian(word, short.CreateSaturating(Math.Round(block.Raw(channel, i) + shift)));
                }
                else
                {
                    WriteInt32LittleEndian(word, isVerbatim ? block.Row(channel)[i] : BitConverter.SingleToInt32Bits((float)(block.Raw(channel, i) + shift)));
                }
            }
        }

        output.Advance((int)sampleBytes);
        foreach (var marker in markers)
        {
            Int32(SizeOf(marker));
            Int32(marker.Position);
            Int32(marker.Points);
            Int32(marker.Channel);
            Text(marker.Type, Encoding.UTF8);
            Text(marker.Description, Encoding.UTF8);
        }
    }

    /// <summary>In whole kΩ, and without places on the scalp.</summary>
    public void Impedances(IReadOnlyList<ElectrodeImpedance> electrodes)
    {
        Header(RdaType.Impedance, 4 + electrodes.Sum(electrode => 12 + SizeOf(electrode.Name, Encoding.Unicode)));
        Int32(electrodes.Count);
        foreach (var electrode in electrodes)
        {
            Int32(0);
            Int32(0);
            Int32(electrode.Kiloohms is { } kiloohms ? int.CreateSaturating(Math.Round(kiloohms)) : -1);
            Text(electrode.Name, Encoding.Unicode);
        }
    }

    private static int SizeOf(RdaMarker marker) => RdaParser.MarkerHeadBytes + SizeOf(marker.Type, Encoding.UTF8) + SizeOf(marker.Description, Encoding.UTF8);

    private static int SizeOf(string text, Encoding encoding) => encoding.GetByteCount(Fitted(text)) + encoding.GetByteCount("\0");

    /// <summary>A NUL would end the text early, and a character takes up to three bytes.</summary>
    private static ReadOnlySpan<char> Fitted(string text) => text.Replace('\0', ' ').AsSpan(0, Math.Min(text.Length, RdaParser.MaxTextBytes / 3));

    private void Header(RdaType type, long bodyBytes)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bodyBytes, RdaMessage.MaxBytes - RdaMessage.HeaderBytes);
        output.Write(RdaMessage.Signature);
        Int32(RdaMessage.HeaderBytes + (int)bodyBytes);
        Int32((int)type);
    }

    private void Text(string text, Encoding encoding)
    {
        encoding.GetBytes(Fitted(text), output);
        encoding.GetBytes("\0", output);
    }

    private void Int32(int value)
    {
        WriteInt32LittleEndian(output.GetSpan(4), value);
        output.Advance(4);
    }

    private void Double(double value)
    {
        WriteDoubleLittleEndian(output.GetSpan(8), value);
        output.Advance(8);
    }
}
