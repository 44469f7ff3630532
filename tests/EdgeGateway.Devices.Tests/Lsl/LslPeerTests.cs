using System.Diagnostics;
using EdgeGateway.Devices.Tests.Rda;
using EdgeGateway.Linux;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.Lsl;

public sealed class LslPeerTests
{
    [Fact]
    public async Task A_sender_written_in_C_is_recorded_exactly_in_every_format()
    {
        LoopbackLsl.Require();
        using var folder = new TempFolder();
        var (include, lib) = (Path.Combine(LoopbackLsl.Prefix, "include"), Path.Combine(LoopbackLsl.Prefix, "lib"));
        Tool.Run("clang", Repository.PathTo("tests", "peers", "lsl", "outlet.c"), "-o", folder["outlet"], $"-I{include}", $"-L{lib}", $"-Wl,-rpath,{lib}", "-llsl").Succeeded();
        (LslFormat Format, double Scale)[] formats =
            [(LslFormat.Float32, 0.25), (LslFormat.Double64, 0.1), (LslFormat.Int8, 1), (LslFormat.Int16, 300), (LslFormat.Int32, 2e7), (LslFormat.Int64, 1e13)];
        await Task.WhenAll(formats.Select(entry => Wire.Beside(() => Check(folder["outlet"], entry.Format, entry.Scale))));
    }

    [Theory]
    [InlineData(Liblsl.PathVariable, "Cannot load liblsl")]
    [InlineData(Liblsl.SettingsVariable, "does not exist")]
    public void A_missing_library_or_settings_file_is_named(string variable, string words)
    {
        using var folder = new TempFolder();
        var command = new ProcessStartInfo(Programs.Gateway, ["record", "--source", "lsl:EEG", "--data", folder["data"]]);
        command.Environment[Liblsl.PathVariable] = command.Environment[variable] = folder["missing"];
        using var gateway = new RunningProcess(command);
        var result = gateway.WaitForExit();
        Assert.NotEqual(0, result.ExitCode);
        Assert.All([variable, words], expected => Assert.Contains(expected, result.Errors));
    }

    private static bool Check(string program, LslFormat format, double scale)
    {
        var name = $"Peer's {format}";
        using var peer = new RunningProcess(program, name, $"{(int)format}");
        using var source = Sources.Open($"lsl:{name},markers={name}-events", new());
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        var items = new List<SignalItem>();
        foreach (var item in source.Read(deadline.Token).Where(item => item is not Marker { Type: Marker.Device }))
        {
            items.Add(item is SampleBlock block ? block.Copy() : item);
            if (items.OfType<Marker>().Count() == 2 && items.OfType<SampleBlock>().Any(block => block.End == 300))
            {
                break;
            }
        }

        Assert.Equal([("Öhr <1>", "µV"), ("2", "")], source.Header.Streams[0].Channels.Select(channel => (channel.Name, channel.Unit)));
        Assert.Equal(
            Enumerable.Range(0, 300).Where(slot => slot is < 100 or > 102).Select(slot => ((long)slot, ((slot % 200) - 100) * scale, -(slot % 7) - 1.0)),
            items.OfType<SampleBlock>().SelectMany(block => Enumerable.Range(0, block.Count).Select(i => (block.Position + i, block.Raw(0, i), block.Raw(1, i)))));
        Assert.True(Assert.Single(items.OfType<Gap>()) is { Position: 100, Length: 3, Accuracy: GapAccuracy.Bounded });
        Assert.Equal([(0.5, "41"), (2, "42")], items.OfType<Marker>().Select(marker => (marker.OnsetSeconds, marker.Description)));
        return true;
    }
}
