using System.Globalization;
using EdgeGateway.Devices.BioSemi;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.BioSemi;

public sealed class EegdevTests
{
    [Fact]
    public void Libeegdev_reads_the_same_rate_microvolts_and_triggers_in_every_speed_mode()
    {
        Repository.Require(File.Exists("/usr/include/eegdev.h") && Directory.Exists("/usr/include/libusb-1.0"), "Install libeegdev-dev, eegdev-plugins-free and libusb-1.0-0-dev.");
        using var folder = new TempFolder();
        Tool.Run("clang", "-rdynamic", "-o", folder["reader"], Repository.PathTo("tests", "peers", "eegdev", "read_biosemi.c"), "-leegdev").Succeeded();
        foreach (var mode in SpeedMode.All)
        {
            // One mode goes on until a trigger has come and gone.
            var frames = mode is { Mark: 2, Number: 4 } ? 1100 : 40;
            using var emulator = BioSemiBench.Emulator($"mk={mode.Mark},mode={mode.Number},channels=256");
            File.WriteAllBytes(folder["stream"], emulator.Model.Bytes(frames + 1));
            var lines = Tool.Run(folder["reader"], folder["stream"], $"{mode.Bytes}", $"{frames}").Succeeded().Split('\n', StringSplitOptions.RemoveEmptyEntries);

            // libeegdev gives a frame's first 256 inputs at most, and its last ones as sensors.
            var (rate, sensors) = lines[0].Split(' ') is [var hertz, var count] ? (hertz, int.Parse(count, CultureInfo.InvariantCulture)) : default;
            var channels = new BioSemiSettings(null, "all", mode.Boxes, "high").Select(mode).Where(entry => entry.Word < 2 + 256 || entry.Word >= mode.Words - sensors).ToList();
            var parser = new BioSemiParser();
            parser.Add(File.ReadAllBytes(folder["stream"]));
            parser.Next(out _);
            Assert.Equal(($"{parser.Mode?.RateHz}", frames), (rate, lines.Length - 1));
            foreach (var line in lines[1..])
            {
                Assert.Equal(FrameStep.Frame, parser.Next(out var next, isSilent: true));
                var frame = next.ToArray();
                Assert.Equal(line, string.Join(' ', channels.Select(entry => Print(entry.Channel, BioSemiParser.Word(frame, entry.Word)))));
            }

            Assert.Equal(frames > 1024, lines[1..].Any(line => (int.Parse(line.Split(' ')[^1], CultureInfo.InvariantCulture) & 0xFFFF) == 1));
        }
    }

    /// <summary>libeegdev does not extend the status word's sign.</summary>
    private static string Print(Channel channel, int raw) => channel.Kind == ChannelKind.Status ? $"{raw & 0xFF_FFFF}" : $"{channel.ToPhysical(raw):F5}";
}
