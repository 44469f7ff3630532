using EdgeGateway.Devices.Live;
using EdgeGateway.Devices.Serial;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Serial;

/// <summary>Writes down what a parser or driver says.</summary>
internal sealed class Transcript : IDeviceFeed
{
    /// <summary>A sample's words, "gap N" or "break".</summary>
    public List<string> Lines { get; } = [];

    /// <summary>Numbered from the first, with the gaps counted.</summary>
    public List<(long Slot, int[] Words)> Samples { get; } = [];

    public string? Warning { get; private set; }

    private long Slot { get; set; }

    public static Transcript Of(PacketParser parser, IEnumerable<byte[]> reads)
    {
        var transcript = new Transcript();
        foreach (var read in reads)
        {
            parser.Parse(read, 0, transcript);
        }

        parser.Flush(transcript);
        return transcript;
    }

    /// <summary>A file of firmware-interfaces parses as it says, wherever the reads cut it.</summary>
    public static void AssertGolden(string file, Func<PacketParser> parser)
    {
        var lines = File.ReadLines(Repository.PathTo("firmware-interfaces", file)).Where(line => !line.StartsWith('#')).Select(line => line.Split('=')).ToList();
        var bytes = Convert.FromHexString(string.Concat(lines.Select(line => line[0].Replace(" ", ""))));
        var expected = lines.SelectMany(line => line.Skip(1)).SelectMany(said => said.Split(',', StringSplitOptions.TrimEntries)).ToList();
        Assert.NotEmpty(expected);
        Assert.Equal(expected, Of(parser(), bytes.Chunk(1)).Lines);
        Assert.All(Enumerable.Range(0, bytes.Length), cut => Assert.Equal(expected, Of(parser(), [bytes[..cut], bytes[cut..]]).Lines));
    }

    public void Add(SampleBlock block, double arrivedAt)
    {
        for (var i = 0; i < block.Count; i++)
        {
            Samples.Add((Slot++, [.. Enumerable.Range(0, block.Layout.Rows()).Select(row => block.Row(row)[i])]));
            Lines.Add(string.Join(' ', Samples[^1].Words));
        }
    }

    public void Skip(long count, string cause)
    {
        Lines.Add($"gap {count}");
        Slot += count;
    }

    public void Break(string cause) => Lines.Add("break");

    public void Warn(string subject, string? problem) => Warning = problem;

    public void Mark(Marker marker) => throw new NotSupportedException();

    public void Report(IReadOnlyList<ElectrodeImpedance> electrodes) => throw new NotSupportedException();

    public void KeepAlive() => throw new NotSupportedException();
}
