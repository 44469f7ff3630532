using EdgeGateway.Formats.Export;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.BrainVision;

/// <summary>Rebuilds the original streams from the section that our exports add to the header. Other readers skip it.</summary>
internal sealed class OwnExport
{
    public const string Section = "EdgeGateway";

    private readonly StoredChannel[][] channels;
    private readonly HeldRate[] rates;
    private readonly BinaryFormat format;

    private OwnExport(IniFile header, StreamLayout stored, double[] streamRates)
    {
        var notes = header.ByNumber(Section, "Ch");
        var byStream = stored.Channels.Select((channel, index) => StoredChannel.Parse(notes.GetValueOrDefault(index + 1, ""), channel)).ToLookup(channel => channel.Stream);
        channels = [.. streamRates.Select((_, stream) => byStream[stream].ToArray())];
        Streams = new RecordingHeader(
        [
            .. channels.Zip(streamRates, (stream, rate) => new StreamLayout(
                rate, stream.All(channel => channel.Factor != 0) ? SampleType.Integer : stored.SampleType, [.. stream.Select(channel => channel.Channel)])),
        ]).Validated().Streams;
        if (channels.Sum(stream => stream.Length) != stored.Channels.Count || stored.SampleType == SampleType.Float64
            || Math.Abs((streamRates.Max() / stored.RateHz) - 1) > 1e-9)
        {
            throw new InvalidDataException($"The header's [{Section}] section contradicts the rest. Remove it if the file was edited.");
        }

        Stored = stored with { RateHz = streamRates.Max() };
        rates = [.. streamRates.Select(rate => new HeldRate(rate, Stored.RateHz))];
        format = stored.SampleType == SampleType.Float32 ? BinaryFormat.Float32
            : header.Text("Binary Infos", "BinaryFormat") == BinaryFormat.Int32.Name ? BinaryFormat.Int32 : BinaryFormat.Int16;
        Padding = new(Streams);
    }

    /// <summary>The file's own layout, at the rate of which the sampling interval is only the rounded inverse.</summary>
    public StreamLayout Stored { get; }

    public IReadOnlyList<StreamLayout> Streams { get; }

    public PaddingRemover Padding { get; }

    public static OwnExport? Of(IniFile header, StreamLayout stored) =>
        header.Numbered(Section, "Rate").Select(entry => Numbers.Parse<double>(entry.Value)).ToArray() is [_, ..] rates ? new(header, stored, rates) : null;

    public double TrueSeconds(long points) => Padding.TrueSeconds(stream => rates[stream].Before(points));

    public IEnumerable<SignalItem> Restore(IEnumerable<SignalItem> items)
    {
        var blocks = Streams.Select((layout, stream) => new SampleBlock(stream, layout)).ToArray();
        return Padding.Apply(items.SelectMany<SignalItem, SignalItem>(item =>
            item is SampleBlock stored ? blocks.Select(block => Pick(stored, block)).Where(block => block.Count > 0) : [item]));
    }

    private SampleBlock Pick(SampleBlock stored, SampleBlock block)
    {
        var rate = rates[block.Stream];
        block.Reset(block.End, (int)(rate.Before(stored.End) - block.End));
        foreach (var (index, channel) in channels[block.Stream].Index())
        {
            var from = stored.Row(channel.Channel.Order);
            var row = block.Row(index);
            for (var i = 0; i < row.Length; i++)
            {
                row[i] = from[(int)(rate.Slot(block.Position + i) - stored.Position)];
            }

            channel.Restore(row, format);
        }

        return block;
    }
}
