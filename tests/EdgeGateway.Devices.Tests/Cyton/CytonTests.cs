using EdgeGateway.Devices.Cyton;
using EdgeGateway.Devices.Serial;
using EdgeGateway.Devices.Tests.Serial;
using EdgeGateway.Emulators.Cyton;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Cyton;

public class CytonTests
{
    [Theory]
    [InlineData("cyton/frames.txt", 8)]
    [InlineData("cyton/frames-daisy.txt", 16)]
    public void The_golden_frames_parse_at_every_split(string file, int channels) => Transcript.AssertGolden(file, () => Bench.CytonParser(channels));

    [Theory]
    [InlineData("cyton", "", "", "3.1.2")]
    [InlineData("cyton:firmware=1", ",gain=24+2", "x2010110X", "1")]
    [InlineData("cyton:daisy=yes", ",gain=1+24+24+24+24+24+24+24+12", "x1000110XxQ050110X", "3.1.2")]
    [InlineData("cyton:daisy=yes,firmware=2", ",daisy=no", "c", "2.0.1")]
    [InlineData("cyton:radio=7", ",radio=7", "", "3.1.2")]
    public void A_recording_begins_with_the_boards_first_sample_at_the_gains_asked_for(string device, string options, string commands, string firmware)
    {
        using var bench = new Bench(device, options);
        var (items, truth) = (DeviceTruth.Take(bench.Source, 0.2), Bench.Cyton(device, commands));
        var channels = bench.Source.Header.Streams[0].Channels;

        DeviceTruth.AssertExact(items, truth.Word, channels.Count - 3);
        Assert.Equal(truth.Word(0, 0), items.OfType<SampleBlock>().First().Row(0)[0]);
        Assert.All(channels.SkipLast(3), (channel, index) => Assert.Equal(0.02235174 * 24 / truth.Inputs.Settings[index].Gain, channel.Scale, 1e-6));
        Assert.Equal(firmware, bench.Source.Header.Properties!["firmware"]);
    }

    [Fact]
    public void The_accelerometer_follows_the_named_channels_and_holds_its_reading()
    {
        using var bench = new Bench("cyton", ",names=Fp1+Fp2");
        var truth = Bench.Cyton("cyton");

        DeviceTruth.AssertExact(DeviceTruth.Take(bench.Source, 0.3), (sample, row) => row < 8 ? truth.Word(sample, row) : CytonBoard.Tilt(sample, row - 8), 11);
        Assert.Equal("Fp1 Fp2 Ch3 Ch4 Ch5 Ch6 Ch7 Ch8 AccelX AccelY AccelZ", string.Join(' ', bench.Source.Header.Streams[0].Channels.Select(channel => channel.Name)));
    }

    [Fact]
    public void A_board_that_is_already_streaming_is_reset()
    {
        using var bench = new Bench("cyton:state=streaming,daisy=yes");

        Assert.True(DeviceTruth.AssertExact(DeviceTruth.Take(bench.Source, 0.3), Bench.Cyton("cyton:daisy=yes").Word, 16) > 30);
    }

    [Theory]
    [InlineData("cyton:state=off", "", "Switch the board to PC")]
    [InlineData("cyton:radio=7", "", "another radio channel")]
    [InlineData("cyton", ",daisy=yes", "has no Daisy")]
    public void A_board_that_cannot_record_is_refused_with_the_fix(string device, string options, string fix) =>
        Assert.Matches($"/dev/pts/.*{fix}", Assert.Throws<IOException>(() => new Bench(device, options)).Message);

    [Theory]
    [InlineData("gain=3")]
    [InlineData("gain=")]
    [InlineData("names=Cz+cz")]
    [InlineData("names=AccelX")]
    [InlineData("daisy=no,names=a+b+c+d+e+f+g+h+i")]
    [InlineData("radio=26")]
    public void Bad_options_are_refused_before_the_port_is_opened(string options)
    {
        using var folder = new TempFolder();

        Assert.Throws<UsageException>(() => Sources.Open($"cyton:{folder["absent"]},{options}", new()));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    public void A_restart_is_a_break_whatever_the_counter_was(int channels)
    {
        var packets = Bench.Packets(channels == 8 ? "cyton" : "cyton:daisy=yes", 600);
        Assert.All(Enumerable.Range(256, 256), restartAt =>
        {
            var (decoder, transcript) = (new CytonDecoder(channels), new Transcript());
            var parser = new PacketParser(decoder, Bench.CytonSettings(channels).Layout);
            packets[(restartAt - 20)..(restartAt - 3)].ForEach(packet => parser.Parse(packet, 0, transcript));

            decoder.ExpectRestart(0);
            packets[(restartAt - 3)..restartAt].Concat(packets[..20]).ToList().ForEach(packet => parser.Parse(packet, 0, transcript));

            Assert.Contains("break", transcript.Lines);
            Assert.DoesNotContain(transcript.Lines, line => line.StartsWith("gap", StringComparison.Ordinal));
        });
    }

    [Fact]
    public void A_port_where_nothing_answers_is_refused()
    {
        using var terminal = new PseudoTerminal();

        Assert.Contains($"Nothing answers on {terminal.Path}", Assert.Throws<IOException>(() => Sources.Open($"cyton:{terminal.Path}", new())).Message);
    }
}
