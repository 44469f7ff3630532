using EdgeGateway.Gateway.Acquiring;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Tests.Acquiring;

public sealed class ChannelTableTests
{
    private static readonly StreamLayout Layout = new(100, SampleType.Integer, [new("1", "µV", 2), new("Tilt", "g", 1), new("2", "µV", 2), new("3", "µV", 2)]);

    [Fact]
    public void Channels_are_named_scaled_and_left_out_and_no_raw_word_changes()
    {
        var table = Table(new("test") { Channels = [new(1, "Cz", SeriesKiloohms: 10), new(2, "unused", Off: true), new(3, "Temp", Sensor: new("°C", GradientMv: -10, OffsetMv: 500)), new(9, "Pz")] });

        var items = Pass(table, Block(0, [1, 2, 3, 65_000]), new ImpedanceCheck(0, [new("1", 14), new("2", 5)]), new Marker(0, 0, "", "") { Channel = "1" });

        Assert.Equal(["Cz", "Tilt", "Temp"], table.Header.Streams[0].Channels.Select(channel => channel.Name));
        Assert.Equal([1, 2, 65_000], ((SampleBlock)items[0]).Words.ToArray());
        Assert.Equal(37, table.Header.Streams[0].Channels[2].ToPhysical(65_000), tolerance: 1e-9);
        Assert.Equal(new("Cz", 4), Assert.Single(((ImpedanceCheck)items[1]).Electrodes));
        Assert.Equal("Cz", ((Marker)items[2]).Channel);
    }

    [Fact]
    public void Saved_filters_add_a_copy_beside_the_raw_stream_with_the_same_gaps()
    {
        var table = Table(new("test") { SavedFilters = new(HighPassHz: 1) });

        var items = Pass(table, Block(0, [1000, 0, 0, 0]), Block(1, [1010, 0, 0, 0]), new Gap(0, 2, 5, GapCause.PacketsLost));

        Assert.Equal(Layout, table.Header.Streams[0]);
        Assert.Equal(("1 filtered", "HP:1Hz LP:0Hz N:0Hz"), (table.Header.Streams[1].Channels[0].Name, table.Header.Streams[1].Channels[0].Prefilter));
        Assert.Equal([1000, 0, 1010, 19], items.OfType<SampleBlock>().Select(block => Math.Round(block.Raw(0, 0))));
        Assert.Equal([0, 1], items.OfType<Gap>().Select(gap => gap.Stream));
    }

    [Fact]
    public void A_name_that_another_input_has_is_refused() =>
        Assert.Contains("input 1 '2'", Assert.Throws<UserException>(() => Table(new("test") { Channels = [new(1, "2")] })).Message);

    private static ChannelTable Table(Workspace workspace) => new(new([Layout]), workspace);

    private static SampleBlock Block(long position, int[] words)
    {
        var block = new SampleBlock(0, Layout).Reset(position, 1);
        words.CopyTo(block.Words);
        return block;
    }

    private static List<SignalItem> Pass(ChannelTable table, params SignalItem[] items)
    {
        var passed = new List<SignalItem>();
        Array.ForEach(items, item => table.Pass(item, result => passed.Add(result is SampleBlock block ? block.Copy() : result)));
        return passed;
    }
}
