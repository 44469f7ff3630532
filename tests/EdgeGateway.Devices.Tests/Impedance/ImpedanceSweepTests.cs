namespace EdgeGateway.Devices.Tests.Impedance;

public class ImpedanceSweepTests(ITestOutputHelper output)
{
    private static readonly double[] Kiloohms = [1, 2, 5, 10, 20, 50, 100, 200];
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("EDGE_IMPEDANCE_SEEDS"), out var seeds) ? seeds : 2;

    [Theory]
    [InlineData("daisy=no,mains=50", 0)]
    [InlineData("daisy=no,mains=60", 0.02)]
    [InlineData("daisy=yes,mains=50", 0.02)]
    [InlineData("daisy=yes,mains=60", 0)]
    public void Electrodes_of_1_to_200_kiloohms_read_within_5_percent_under_EEG_and_hum(string board, double lossShare)
    {
        var (errors, seconds) = (new List<(double Share, double Kiloohms)>(), new List<double>());
        foreach (var seed in Enumerable.Range(1, Seeds))
        {
            double[] electrodes = [.. Kiloohms[(seed % 8)..], .. Kiloohms[..(seed % 8)]];
            var cyton = new VirtualCyton($"cyton:{board},seed={seed},kiloohms={string.Join('+', electrodes)}") { LossShare = lossShare };
            errors.AddRange(cyton.Measure().Select((read, channel) => (Math.Abs(((read ?? 0) / electrodes[channel % 8]) - 1), electrodes[channel % 8])));
            seconds.Add(cyton.Seconds);
        }

        output.WriteLine($"{board}, loss {lossShare}: {seconds.Average():0} s a sweep. Worst errors: "
            + string.Join(", ", errors.GroupBy(error => error.Kiloohms).OrderBy(group => group.Key).Select(group => $"{group.Max().Share:P1} at {group.Key} kΩ")));
        Assert.InRange(errors.Max().Share, 0, 0.05);
    }

    [Fact]
    public void An_electrode_that_is_off_has_no_value_and_series_resistors_are_subtracted()
    {
        var read = new VirtualCyton("cyton:kiloohms=60+off").Measure(seriesKiloohms: 10);

        Assert.All(read.Chunk(2), pair => Assert.True(pair is [> 47.5 and < 52.5, null], string.Join(", ", pair)));
    }

    [Fact]
    public void A_board_that_sends_no_current_gives_no_values_rather_than_perfect_ones() =>
        Assert.All(new VirtualCyton("cyton") { IgnoresCommands = true }.Measure(), Assert.Null);

    [Fact]
    public void Each_channel_is_marked_for_as_long_as_its_current_flows()
    {
        var cyton = new VirtualCyton("cyton:kiloohms=50");

        cyton.Measure();

        Assert.Equal(Enumerable.Range(1, 8).Select(number => $"Ch{number}"), cyton.Markers.Select(marker => marker.Channel));
        Assert.InRange(cyton.Markers[0].OnsetSeconds, 0, 0.01);
        Assert.All(cyton.Markers.Zip(cyton.Markers.Skip(1)), pair => Assert.InRange(pair.First.OnsetSeconds + pair.First.DurationSeconds - pair.Second.OnsetSeconds, 0.1, 0.5));
    }
}
