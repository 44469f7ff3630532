using EdgeGateway.Devices.Ads1299;
using EdgeGateway.Devices.Live;
using EdgeGateway.Emulators.Ads1299;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Ads1299;

public sealed class Ads1299DriverTests
{
    private readonly SleepersClock clock = new();

    [Theory]
    [InlineData("board=pieeg", 8)]
    [InlineData("board=pieeg16,rate=1000,gain=12", 16)]
    [InlineData("channels=32,rate=500,gain=1,ppm=-5000", 32)]
    [InlineData("rate=16000,mhz=10", 8)]
    public void Every_board_is_recorded_exactly(string options, int channels)
    {
        var emulator = Emulator(options);
        using var source = clock.Record(emulator);
        var items = DeviceTruth.Take(source, 0.5);

        Assert.Equal(channels, source.Header.Streams[0].Channels.Count);
        Assert.All(items, item => Assert.IsType<SampleBlock>(item));
        Assert.True(AssertExact(emulator, source, items) >= source.Header.Streams[0].RateHz / 2);
    }

    [Theory]
    [InlineData("loss=0.05")]
    [InlineData("noise=0.05")]
    [InlineData("jitter=5")]
    [InlineData("jitter=4,channels=32,mhz=1")]
    [InlineData("jitter=4,loss=0.02,ppm=8000,board=pieeg16")]
    [InlineData("silence=3+0.5")]
    public void Missed_conversions_are_exact_gaps_and_no_frame_is_torn_or_repeated(string mischief)
    {
        var emulator = Emulator(mischief);
        using var source = clock.Record(emulator);
        var items = DeviceTruth.Take(source, 6);

        Assert.InRange(AssertExact(emulator, source, items), 200, 1490);
        Assert.All(items.OfType<Gap>(), gap => Assert.Equal((GapAccuracy.Exact, GapCause.MissedConversions), (gap.Accuracy, gap.Cause)));
    }

    [Theory]
    [InlineData("silence=0.5+1.5")]
    [InlineData("unplug=1+3")]
    public void A_longer_outage_is_a_bounded_gap(string mischief)
    {
        var emulator = Emulator(mischief);
        using var source = clock.Record(emulator);
        var items = DeviceTruth.Take(source, 8);

        Assert.True(AssertExact(emulator, source, items) > 500);
        Assert.Contains(items, item => item is Gap { Accuracy: GapAccuracy.Bounded, MinLength: > 250 });
    }

    [Fact]
    public void All_faults_together_leave_every_sample_exact()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var emulator = Emulator($"seed={seed},jitter={seed % 5},noise=0.03,loss=0.03,ppm={500 * (seed - 10)}");
            using var source = clock.Record(emulator);
            Assert.True(AssertExact(emulator, source, DeviceTruth.Take(source, 3)) > 300);
        }
    }

    [Theory]
    [InlineData(2000)]
    [InlineData(-2000)]
    public void Two_chips_that_drift_apart_stay_within_a_conversion_and_every_slip_is_marked(int skew)
    {
        var emulator = Emulator($"board=pieeg16,skew={skew}");
        using var source = clock.Record(emulator);
        var items = DeviceTruth.Take(source, 7);
        var slips = items.OfType<Marker>().Where(marker => marker.Description.Contains("slipped", StringComparison.Ordinal)).ToList();

        AssertExact(emulator, source, items, rows: 8);
        Assert.Equal(3, slips.Count);
        Assert.Contains(clock.Problems, problem => problem.Contains("do not share a clock", StringComparison.Ordinal));
        Assert.All(items.OfType<SampleBlock>(), block => Assert.Equal(
            Word(emulator, source, block.Position + (Math.Sign(skew) * slips.Count(slip => Math.Round(slip.OnsetSeconds * 250) <= block.Position)), 8), block.Row(8)[0]));
    }

    [Theory]
    [InlineData("board=pieeg", 8)]
    [InlineData("board=pieeg16,rate=500", 16)]
    [InlineData("channels=16,leadoff=no", 16)]
    public void Electrodes_of_1_to_200_kiloohms_read_within_5_percent(string board, int channels)
    {
        double?[] truth = [1, 2, 5, 10, 50, 200, null];
        using var source = clock.Record(Emulator($"{board},kiloohms=1+2+5+10+50+200+off"));
        source.CheckImpedance(seriesKiloohms: 0);
        var items = ReadUntil(source, item => item is ImpedanceCheck);
        var readings = ((ImpedanceCheck)items[^1]).Electrodes;

        Assert.Equal(channels, readings.Count);
        Assert.All(readings, (reading, channel) => Assert.Equal(truth[channel % 7] ?? -1, reading.Kiloohms ?? -1, 0.05 * truth[channel % 7] ?? 0));
        Assert.Contains(items, item => item is Marker { Type: Marker.BadInterval, Channel: null, DurationSeconds: > 8 });
    }

    [Fact]
    public void Electrodes_that_are_off_are_named()
    {
        using var source = clock.Record(Emulator($"board=pieeg16,names={string.Join('+', "ABCDEFGHIJKLMNOP".ToCharArray())},kiloohms=5+off+5+5+5+5+5+5+5+5"));

        Assert.Equal("Electrodes are off: B, L.", Assert.Single(DeviceTruth.Take(source, 2).OfType<Marker>()).Description);
    }

    [Fact]
    public void The_test_signal_is_a_square_wave_of_1875_microvolts()
    {
        using var source = clock.Record(Emulator("gain=6"));
        source.SetTestSignal(isOn: true);
        var levels = DeviceTruth.Take(source, 1).OfType<SampleBlock>().SelectMany(block => block.Words.ToArray()).Distinct();

        Assert.Equal([1875, -1875], levels.Select(raw => Math.Round(source.Header.Streams[0].Channels[0].ToPhysical(raw))));
    }

    [Fact]
    public void A_closed_board_sends_no_current()
    {
        var emulator = Emulator("");
        var chip = emulator.Chains[0].Chips[0];
        using (var source = clock.Record(emulator))
        {
            DeviceTruth.Take(source, 0.1);
            Assert.Equal("3E96D0EC00" + "6060606060606060" + "0000FF00000000" + "0F200002", Convert.ToHexString(chip.Registers));
        }

        Assert.Equal((0, false), (chip.Registers[0x0F], chip.IsConverting));
    }

    [Theory]
    [InlineData(0x00, "No ADS1299 answers on /dev/spidev0.0")]
    [InlineData(0x3C, "fewer than 8 channels")]
    [InlineData(0x3E, "Register 01 of the ADS1299 on /dev/spidev0.0 reads 3E after 96 was written")]
    public void A_bus_that_answers_wrongly_is_named(byte answer, string message)
    {
        var board = new BoardModel([(new("", 26), Emulator("").Chains[0])], new(SpecOf("")), clock, clock.Sleep);
        using var device = new Ads1299Device(Ads1299Device.SettingsOf(SourceSpec.Parse("pieeg", Ads1299Device.Kinds).Spec), _ => new StuckBus(answer), board, board);

        Assert.Contains(message, Assert.Throws<IOException>(() => device.Connect(TestContext.Current.CancellationToken)).Message);
    }

    [Theory]
    [InlineData("pieeg:rate=300", "one of 250, 500")]
    [InlineData("pieeg:names=Fp1+Fp2", "8 different names")]
    [InlineData("ads1299:channels=32,rate=4000", "7 MHz")]
    [InlineData("ads1299:channels=40", "one of 8, 16, 24, 32")]
    public void Impossible_settings_are_refused(string spec, string message) => Assert.Contains(message, Assert.Throws<UsageException>(() => Sources.Open(spec, new())).Message);

    private static SourceSpec SpecOf(string options) => SourceSpec.Parse($"ads1299:{options}", [Ads1299Emulator.Kind]).Spec;

    /// <summary>The scalp's voltage with the lead-off current, in the counts that the recording's own scale asks for.</summary>
    private static int Word(Ads1299Emulator emulator, DeviceSource source, long number, int row) =>
        (int)Math.Round(emulator.Scalp.Microvolts(number, row, nanoamperes: 6) / source.Header.Streams[0].Channels[row].Scale);

    private static long AssertExact(Ads1299Emulator emulator, DeviceSource source, List<SignalItem> items, int? rows = null) =>
        DeviceTruth.AssertExact(items, (number, row) => Word(emulator, source, number, row), rows ?? source.Header.Streams[0].Channels.Count);

    private static List<SignalItem> ReadUntil(DeviceSource source, Func<SignalItem, bool> isLast)
    {
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        var items = new List<SignalItem>();
        foreach (var item in source.Read(deadline.Token).Where(item => item is not SampleBlock))
        {
            items.Add(item);
            if (isLast(item))
            {
                break;
            }
        }

        return items;
    }

    private Ads1299Emulator Emulator(string options) => new(SpecOf(options)) { Sleep = clock.Sleep };

    private sealed class StuckBus(byte answer) : ISpi
    {
        public void Exchange(Span<byte> bytes, int hertz) => bytes.Fill(answer);

        public void Dispose()
        {
        }
    }
}
