using System.Buffers;
using EdgeGateway.Journal.Codec;
using EdgeGateway.Signals;

namespace EdgeGateway.Link.Messages;

/// <summary>A preview for thin links: each value is rounded to a multiple of its channel's step, and the multiples go through the codec.</summary>
/// <param name="MaxErrorUv">How far a voltage may be from the preview's own.</param>
/// <param name="Count">Values in each channel.</param>
internal sealed record CodedPreview(double MaxErrorUv, int Count, float[] Steps, byte[] Block)
{
    private const int MaxValues = 1 << 16;

    /// <summary>A channel that is no voltage is kept to this share of its largest value.</summary>
    private const float OtherResolution = 1f / 1024;

    public static PreviewMessage Pack(PreviewMessage preview, double maxErrorUv, BlockEncoder encoder)
    {
        var block = Empty(preview.Channels.Count, preview.Channels[0].Values.Length);
        var steps = new float[preview.Channels.Count];
        foreach (var (row, channel) in preview.Channels.Index())
        {
            // Rounded down, so that the bound also holds for a step that a float cannot hold exactly.
            steps[row] = channel.Unit == Units.Microvolt ? float.BitDecrement((float)(2 * maxErrorUv)) : Math.Max(1e-30f, OtherResolution * channel.Values.Select(Math.Abs).DefaultIfEmpty().Max());
            for (var i = 0; i < block.Count; i++)
            {
                block.Row(row)[i] = (int)Math.Round((double)channel.Values[i] / steps[row]);
            }
        }

        var coded = new ArrayBufferWriter<byte>();
        encoder.Encode(block, CodecLevel.Fast, coded);
        return preview with { Channels = [.. preview.Channels.Select(channel => channel with { Values = [] })], Coded = new(maxErrorUv, block.Count, steps, coded.WrittenSpan.ToArray()) };
    }

    /// <summary>With its values filled in, and only the bound left of the coding. Null if it is malformed.</summary>
    public static PreviewMessage? Unpack(PreviewMessage? preview)
    {
        if (preview?.Coded is not { } coded)
        {
            return preview;
        }

        if (coded is not { MaxErrorUv: > 0 and < 1e9, Count: > 0, Steps.Length: > 0, Block: not null } || coded.Steps.Length != preview.Channels?.Count
            || (long)coded.Count * coded.Steps.Length > MaxValues || preview.Channels.Contains(null))
        {
            return null;
        }

        try
        {
            var block = Empty(coded.Steps.Length, coded.Count);
            new BlockDecoder().Decode(coded.Block, block);
            ChannelPreview Filled(ChannelPreview channel, int row) => channel with { Values = Array.ConvertAll(block.Row(row).ToArray(), multiple => multiple * coded.Steps[row]) };
            return preview with { Channels = [.. preview.Channels.Select(Filled)], Coded = coded with { Steps = [], Block = [] } };
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private static SampleBlock Empty(int channels, int count) =>
        new SampleBlock(0, new(1, SampleType.Integer, [.. Enumerable.Repeat(new Channel("", "", 1), channels)])).Reset(0, count);
}
