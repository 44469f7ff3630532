using CsCheck;
using EdgeGateway.Devices;
using EdgeGateway.Gateway.Averaging;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Tests.Averaging;

public sealed class AveragerTests
{
    private static readonly StreamLayout Layout = new(250, SampleType.Integer, [new("Cz", "mV", 0.001), new("ECG", "µV", 1), new("Status", "", 1) { Kind = ChannelKind.Status }]);
    private static readonly SegmentGroup Group = new("all", ["S  1"], -100, 1000);
    private static readonly LeftOut None = new(0, 0, 0, 0, 0, 0, 0);

    [Fact]
    public void A_planted_response_appears_at_its_latency_and_size_and_twice_as_large_after_the_rare_stimulus()
    {
        using var source = Sources.Open("synthetic:channels=8,rate=250,interval=730,evoked=-20,latency=172", new() { FullSpeed = true });
        var workspace = new Workspace("erp") { Groups = [new("often", ["S  1"], -100, 500), new("rare", ["S  2"], -100, 500, Reject: new(DifferenceUv: 500, Skip: ["ECG"]))] };
        using var averager = new Averager(source.Header.Streams, workspace, () => false);
        DeviceTruth.Take(source, 900).ForEach(item => averager.Add(item));

        var averages = averager.Snapshot();
        Assert.Equal("Cz", averages.Channels[6].Name);
        foreach (var (group, microvolts) in averages.Groups.Zip([-20, -40]))
        {
            var peak = group.Values[6].Index().MinBy(point => point.Item);
            Assert.Equal(172, group.FromMs + (4 * peak.Index), tolerance: 8);
            Assert.Equal(microvolts, peak.Item, tolerance: 0.15 * -microvolts);
        }

        // One electrode is off for a tenth of the time, and only its coming off and back moves it.
        Assert.InRange(averages.Groups[1].LeftOut.Difference, 1, 16);
    }

    [Fact]
    public void The_average_is_the_mean_less_the_baseline_however_blocks_are_cut_and_whenever_markers_come()
    {
        static int Word(long n) => (int)(n * n % 101);
        int[] onsets = [100, 700, 1500, 2725];
        var expected = Enumerable.Range(-25, 275).Select(point => onsets.Average(onset => Word(onset + point) - Enumerable.Range(onset - 25, 25).Average(n => Word(n)))).ToList();
        var random = new PCG(1, 2026);
        for (var round = 0; round < 30; round++)
        {
            var (length, delay) = Gen.Select(Gen.Int[1, 500], Gen.Int[-3000, 600]).Generate(random, null, out _);
            var blocks = Enumerable.Range(0, 3000).Chunk(length).Select(chunk => (At: chunk[^1], Item: (SignalItem)Block(chunk[0], chunk.Length, Word)));
            var group = Run(Group, [.. blocks.Concat(onsets.Select(onset => (At: onset + delay, Item: (SignalItem)Stimulus(onset)))).OrderBy(entry => entry.At).Select(entry => entry.Item)]);

            Assert.Equal((-100, 275, 4, None, 2), (group.FromMs, group.Points, group.Accepted, group.LeftOut, group.Values.Length));
            Assert.Equal(expected, group.Values[0].Select(value => (double)value), (a, b) => Math.Abs(a - b) < 0.001);
        }
    }

    [Theory]
    [InlineData("gradient", 30, 29.9)]
    [InlineData("difference", 31, 30.9)]
    [InlineData("amplitude", 30.52, 30.4)]
    [InlineData("low activity", 1, 1.1)]
    public void Each_rule_rejects_just_beyond_its_limit(string rule, double passes, double fails)
    {
        RejectionRules Rules(double limit) => rule switch { "gradient" => new(GradientUv: limit), "difference" => new(DifferenceUv: limit), "amplitude" => new(AmplitudeUv: limit + 0.01), _ => new(LowActivityUv: limit) };
        SignalItem[] items = [Stimulus(100), Block(0, 400, n => 1000 + (int)(n % 2) + (n == 201 ? 30 : 0) + (n is 200 or 202 ? 1 : 0))];

        Assert.Equal(1, Run(Group with { Reject = Rules(passes) }, items).Accepted);
        Assert.Equal(
            rule switch { "gradient" => None with { Gradient = 1 }, "difference" => None with { Difference = 1 }, "amplitude" => None with { Amplitude = 1 }, _ => None with { LowActivity = 1 } },
            Run(Group with { Reject = Rules(fails) }, items).LeftOut);
    }

    [Fact]
    public void Low_activity_agrees_with_a_search_of_every_stretch()
    {
        var random = new PCG(1, 2026);
        for (var round = 0; round < 500; round++)
        {
            var (values, points) = Gen.Select(Gen.Int[0, 3].Select(n => (double)n).Array[0, 30], Gen.Int[2, 8]).Generate(random, null, out _);
            var isStill = Enumerable.Range(0, Math.Max(0, values.Length - points + 1)).Any(start => values[start..(start + points)].Max() - values[start..(start + points)].Min() < 2);
            Assert.Equal(isStill ? Verdict.LowActivity : Verdict.Accepted, new RejectionRules(LowActivityUv: 2, LowActivityMs: points).Judge(values, 1000));
        }
    }

    [Fact]
    public void Rules_look_only_at_their_part_and_pass_over_skipped_channels()
    {
        SignalItem[] items = [Stimulus(100), Block(0, 400, n => n == 200 ? 99 : 0)];
        int Accepted(RejectionRules rules) => Run(Group with { Reject = rules }, items).Accepted;

        Assert.Equal([1, 0, 1, 0], [Accepted(new(AmplitudeUv: 50, ToMs: 400)), Accepted(new(AmplitudeUv: 50, FromMs: 400)), Accepted(new(AmplitudeUv: 50, Skip: ["cz", "ECG"])), Accepted(new(AmplitudeUv: 50, Skip: ["Cz"]))]);
    }

    [Fact]
    public void Segments_that_overlap_or_touch_a_gap_or_a_bad_interval_are_counted_and_left_out_until_the_limit()
    {
        var group = Run(
            Group with { MaxCount = 2 },
            [
                .. ((int[])[10, 300, 549, 751, 1400, 1800, 2200]).Select(Stimulus), Block(0, 1000, _ => 0), new Gap(0, 1000, 1, "x"), Block(1001, 700, _ => 0),
                new Marker(6.5, 0.004, Marker.BadInterval, ""), Block(1701, 1000, _ => 0),
            ]);

        Assert.Equal((2, None with { Gap = 2, Overlap = 1, BadInterval = 1 }), (group.Accepted, group.LeftOut));
    }

    [Fact]
    public void Nothing_is_averaged_while_the_amplifier_checks_impedances()
    {
        using var averager = new Averager([Layout], new("w") { Groups = [Group] }, () => true);
        Array.ForEach<SignalItem>([Stimulus(100), Block(0, 900, _ => 0)], item => averager.Add(item));
        Assert.Equal(None with { BadInterval = 1 }, averager.Snapshot().Groups[0].LeftOut);
    }

    [Fact]
    public void Segment_filters_apply()
    {
        using var averager = new Averager([Layout], new("w") { Groups = [Group], SegmentFilters = new(LowPassHz: 20) }, () => false);
        Array.ForEach<SignalItem>([Stimulus(500), Block(0, 1500, n => n % 2 == 0 ? 100 : -100)], item => averager.Add(item));
        Assert.InRange(averager.Snapshot().Groups[0].Values[0].Max(Math.Abs), 0, 0.1);
    }

    [Theory]
    [InlineData(17, 1000, "at most 16")]
    [InlineData(1, 1e12, "memory")]
    [InlineData(1, -100, "two samples")]
    public void Groups_beyond_the_limits_are_refused(int count, double toMs, string words) =>
        Assert.Contains(words, Assert.Throws<UserException>(() => new Averager([Layout], new("w") { Groups = [.. Enumerable.Repeat(Group with { ToMs = toMs }, count)] }, () => false)).Message);

    private static Marker Stimulus(int position) => new(Layout.SecondsAt(position), 0, Marker.Stimulus, "S  1");

    private static SampleBlock Block(long position, int count, Func<long, int> word)
    {
        var block = new SampleBlock(0, Layout).Reset(position, count);
        for (var i = 0; i < block.Words.Length; i++)
        {
            block.Words[i] = word(position + (i % count));
        }

        return block;
    }

    private static GroupAverage Run(SegmentGroup group, SignalItem[] items)
    {
        var averager = new Averager([Layout], new("w") { Groups = [group] }, () => false);
        Array.ForEach(items, item => averager.Add(item));
        averager.Dispose();
        return averager.Snapshot().Groups[0];
    }
}
