using System.Net.Http.Json;
using System.Text.Json;
using EdgeGateway.Gateway.Notes;
using EdgeGateway.Linux;
using EdgeGateway.Signals;
using Microsoft.Extensions.Time.Testing;

namespace EdgeGateway.Gateway.Tests.Notes;

/// <summary>The lamp is the far end of a serial port.</summary>
public sealed class PhoticTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly PseudoTerminal lamp = new();
    private readonly List<byte> heard = [];
    private readonly RunningStation gateway;

    public PhoticTests() => gateway = new(folder.Path, "synthetic:channels=2,rate=250", settings => settings with { Box = new() { TriggerOutput = $"serial:{lamp.Path}" } });

    [Fact]
    public async Task A_program_marks_each_step_and_each_flash_that_the_lamp_got()
    {
        gateway.Use(new("w") { Photic = [new("short", [new(5, 1, 0.2), new(20, 1, 60)])] });
        Record();
        Assert.Equal("finished", await EndingOf(await Post("photic", new { program = "short" }), keepsAlive: true));
        gateway.Station.Control.Stop();
        gateway.WaitUntilIdle();

        var markers = Assert.Single(gateway.Recordings()).Items.OfType<Marker>().ToList();
        Assert.Equal(["Photic 20 Hz", "Photic 20 Hz start", "Photic 5 Hz", "Photic 5 Hz start", "Photic end: finished"], markers.Where(marker => marker.Type == Marker.Comment).Select(marker => marker.Description).Order(StringComparer.Ordinal));
        Assert.InRange(Flashes(), 2, 25);
        Assert.Equal((Flashes(), (byte)0), (markers.Count(marker => marker.Type == PhoticRun.FlashType), heard[^1]));
    }

    [Theory]
    [InlineData("button", "by hand")]
    [InlineData("pause", "paused")]
    [InlineData("stop", "recording ended")]
    [InlineData("silence", "fell silent")]
    [InlineData("unplug", "output failed")]
    public async Task Flashes_end_with_the_output_low_on_any_fault(string fault, string ending)
    {
        Record();
        var started = await Post("photic", new { hz = 20, seconds = 60 });
        Wait.Until(() => Flashes() > 0, "a flash");
        switch (fault)
        {
            case "button":
                Assert.False((await Post("photic/stop")).TryGetProperty("run", out _));
                break;
            case "unplug":
                lamp.Dispose();
                break;
            case "pause" or "stop":
                await Post("commands", new { verb = fault });
                break;
        }

        Assert.Contains(ending, await EndingOf(started, keepsAlive: fault != "silence"));
        if (fault != "unplug")
        {
            var flashes = Flashes();
            var reached = TimeProvider.System.GetTimestamp();
            Wait.Until(() => Flashes() > flashes || TimeProvider.System.GetElapsedTime(reached).TotalSeconds > 0.2, "four periods");
            Assert.Equal((flashes, (byte)0), (Flashes(), heard[^1]));
        }
    }

    [Fact]
    public void A_device_that_delivers_only_gaps_forbids_flashes()
    {
        Record();
        var (time, window) = (new FakeTimeProvider(), gateway.Station.Control.Recorder!.Window);
        var guard = new PhoticGuard(window, gateway.Station.Status, time);
        guard.Add(new SampleBlock(0, window.Acquisition.Header.Streams[0]));
        Assert.Null(guard.Fault());

        time.Advance(TimeSpan.FromSeconds(2.1));
        guard.Add(new Gap(0, 0, 500, GapCause.DeviceAbsent));
        Assert.Contains("no signal", guard.Fault());
    }

    [Fact]
    public async Task What_passes_a_limit_or_would_not_be_recorded_is_refused_without_a_flash()
    {
        async Task<string?> Refusal(object request) => (await Post("photic", request)).GetProperty("detail").GetString();
        Assert.Contains("nothing is being recorded", await Refusal(new { hz = 10 }));
        Record();
        Assert.Contains("0.5 to 50 Hz", await Refusal(new { hz = 51 }));
        Assert.Contains("at most 60 s", await Refusal(new { hz = 10, seconds = 61 }));
        Assert.Contains("no photic program", await Refusal(new { program = "none" }));
        Assert.Equal(0, Flashes());
    }

    public void Dispose()
    {
        gateway.Dispose();
        lamp.Dispose();
        folder.Dispose();
    }

    private void Record()
    {
        gateway.Station.Control.Record(new());
        gateway.WaitForSecond(0.1);
    }

    private int Flashes()
    {
        var bytes = new byte[4096];
        heard.AddRange(bytes[..lamp.Read(bytes, TimeSpan.FromMilliseconds(50))]);
        return heard.Count(code => code == 1);
    }

    private async Task<JsonElement> Post(string path, object? body = null) =>
        await (await gateway.Http.PostAsJsonAsync(path, body, TestContext.Current.CancellationToken)).Content.ReadFromJsonAsync<JsonElement>(TestContext.Current.CancellationToken);

    /// <summary>Without <paramref name="keepsAlive"/> it asks as a page would that had started some other run.</summary>
    private async Task<string?> EndingOf(JsonElement view, bool keepsAlive)
    {
        var run = view.GetProperty("run").GetInt32() + (keepsAlive ? 0 : 1);
        await Wait.UntilAsync(async () => !(view = await Post($"photic/{run}/alive")).TryGetProperty("run", out _), "the end of the flashes");
        return view.GetProperty("ending").GetString();
    }
}
