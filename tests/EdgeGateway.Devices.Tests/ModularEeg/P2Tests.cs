using EdgeGateway.Devices.Tests.Serial;
using EdgeGateway.Emulators;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.ModularEeg;

public class P2Tests
{
    // The capture opens with six stale packets, the same six again, and a stretch with a stuck counter. The heartbeats follow unbroken.
    private const int UnbrokenFrom = 6659, UnbrokenPackets = 6316;

    private static byte[] Capture => File.ReadAllBytes(Repository.Shared("recordings/captures/olimex_p2.bin"));

    [Fact]
    public void The_golden_frames_parse_at_every_split() => Transcript.AssertGolden("modulareeg/frames.txt", Bench.P2Parser);

    [Theory]
    [InlineData(1)]
    [InlineData(4096)]
    public void A_real_shields_capture_gives_its_whole_packets_and_none_of_its_debris(int readSize)
    {
        var transcript = Transcript.Of(Bench.P2Parser(), Capture.Chunk(readSize));

        Assert.Equal(Unbroken().Select(words => string.Join(' ', words)), transcript.Lines[^UnbrokenPackets..]);
        Assert.Equal(UnbrokenPackets + 6, transcript.Samples.Count);
        Assert.Equal([517, 508, 500, 492, 487, 483, 1], transcript.Samples[0].Words);
    }

    [Fact]
    public async Task The_capture_is_recorded_through_a_port_faster_than_real_time()
    {
        var (wire, truth) = (Capture[UnbrokenFrom..], Unbroken());
        using var terminal = new PseudoTerminal();
        using var source = Sources.Open($"olimex:{terminal.Path},baud=115200,rate=125", new());
        var sent = 0;
        var sender = Wait.UntilAsync(() => Task.FromResult((sent += terminal.Write(wire.AsSpan(sent))) == wire.Length), "the port to take the capture");

        var items = DeviceTruth.Take(source, UnbrokenPackets / 125.0);
        await sender;

        Assert.Equal(truth.Select(words => words[0]), items.OfType<SampleBlock>().SelectMany(block => block.Row(0).ToArray()));
    }

    [Fact]
    public void A_board_that_is_far_slower_than_its_stated_rate_loses_nothing()
    {
        using var board = new RunningEmulator(Emulations.Open("modulareeg:rate=100"), new());
        using var source = Sources.Open(board.Emulator.Source!.Split(',')[0], new());

        Assert.True(DeviceTruth.AssertExact(DeviceTruth.Take(source, 1.1), Bench.Truth("modulareeg:rate=100").Word, 7) > 256);
    }

    [Fact]
    public void Options_choose_the_channels_and_their_scale_and_the_switches_come_last()
    {
        using var bench = new Bench("modulareeg", ",channels=2,names=C3+C4,microvolts=0.5");
        var (channels, word) = (bench.Source.Header.Streams[0].Channels, Bench.Truth("modulareeg").Word);

        DeviceTruth.AssertExact(DeviceTruth.Take(bench.Source, 1.1), (sample, row) => word(sample, row == 2 ? 6 : row), 3);
        Assert.Equal([("C3", ChannelKind.Eeg), ("C4", ChannelKind.Eeg), ("Status", ChannelKind.Status)], channels.Select(channel => (channel.Name, channel.Kind)));
        Assert.Equal((Units.Microvolt, -256, 0), (channels[0].Unit, channels[0].ToPhysical(0), channels[0].ToPhysical(512)));
    }

    [Theory]
    [InlineData("baud=12345")]
    [InlineData("rate=512")]
    [InlineData("channels=7")]
    [InlineData("names=Status")]
    public void Bad_options_are_refused_before_the_port_is_opened(string options)
    {
        using var folder = new TempFolder();

        Assert.Throws<UsageException>(() => Sources.Open($"olimex:{folder["absent"]},{options}", new()));
    }

    [Fact]
    public void The_unisolated_shield_is_for_batteries_only() => Assert.True(Sources.Kinds.Single(kind => kind.Name == "olimex").IsBatteryOnly);

    private static List<int[]> Unbroken() =>
        [.. Capture[UnbrokenFrom..].Chunk(17).Select(packet => packet[4..16].Chunk(2).Select(pair => (256 * pair[0]) + pair[1]).Append(packet[16]).ToArray())];
}
