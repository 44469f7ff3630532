using System.Net;
using System.Net.Http.Json;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Devices.Synthetic;
using EdgeGateway.Gateway.Control;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Tests.Control;

public sealed class RecorderControlTests : IDisposable
{
    private const string Synthetic = "synthetic:channels=2,rate=333.3";
    private const string Cyton = "emulated-cyton:kiloohms=60";

    private readonly TempFolder folder = new();
    private readonly SyntheticAmplifier amplifier = new(channels: 2, rateHz: 333.3, seed: 1, mainsHz: 50);

    [Fact]
    public void No_sample_falls_between_the_parts_of_a_split_recording()
    {
        using var gateway = new RunningStation(folder.Path, Synthetic);
        gateway.Station.Control.Monitor();
        Wait.Until(() => gateway.Station.Acquirer.Current?.Seconds > 0.3, "signal");

        gateway.Station.Control.Record(new(Participant: "P07", Hours: 7.0 / 3600, SplitMinutes: 0.05));
        gateway.WaitUntilIdle();

        var parts = gateway.Recordings();
        Assert.Equal([3, 3, 1], parts.Select(part => Math.Round(part.DurationSeconds, 2)));
        Assert.All(parts, part => Assert.Equal("P07", part.Header.Properties!["participant"]));
        var position = 0L;
        var joined = parts.SelectMany(part => part.Items.OfType<SampleBlock>()).Select(block =>
        {
            (block.Position, position) = (position, position + block.Count);
            return block;
        });
        Assert.Equal(2333, DeviceTruth.AssertExact([.. joined], Word, rows: 2));
        Assert.DoesNotContain("P07", File.ReadAllText(folder["plan.json"]));
    }

    [Fact]
    public void A_marker_that_follows_the_last_samples_is_still_recorded()
    {
        var block = new SampleBlock(0, amplifier.Layout with { RateHz = 10 }).Reset(0, 10);
        var marker = new Marker(0.9, 0, Marker.Comment, "late");
        using var rig = new Rig(Lineup.Open([Devices.SourceSpec.Parse<Devices.SourceKind>("file", [new("file", "", (_, _) => new MemoryRecording(new([block.Layout]), [block, marker]))])], new()));
        using var acquisition = new Gateway.Acquiring.Acquisition(rig, new("test"));
        using var window = Gateway.Recording.RecordingWindow.Open(acquisition, new Gateway.Clocks.SystemClock(), originSeconds: 0, plannedSeconds: 1);

        acquisition.Start();
        Wait.Until(() => acquisition.Ended.IsCompleted, "the end of the file");

        Assert.Equal(marker, window.Queue.Take(TimeSpan.Zero)![^1].Item);
    }

    [Fact]
    public void A_pause_is_an_exact_gap_during_which_the_signal_still_shows_and_markers_are_kept()
    {
        using var gateway = new RunningStation(folder.Path, Synthetic);
        var (station, control) = (gateway.Station, gateway.Station.Control);
        control.Record(new());
        gateway.WaitForSecond(0.2);

        control.Pause(isPaused: true);
        var pausedAt = station.Acquirer.Current!.Seconds;
        Wait.Until(() => station.Acquirer.Current!.Seconds > pausedAt + 1.1, "more signal");
        Assert.Equal(RecorderPhase.Paused, control.State.Phase);
        control.Pause(isPaused: false);
        gateway.WaitForSecond(pausedAt + 2.1);
        control.Stop();
        gateway.WaitUntilIdle();

        var recording = Assert.Single(gateway.Recordings());
        DeviceTruth.AssertExact(recording.Items, Word, rows: 2);
        Assert.All(recording.Items.OfType<Gap>(), gap => Assert.Equal((GapCause.Pause, GapAccuracy.Exact), (gap.Cause, gap.Accuracy)));
        Assert.True(recording.Items.OfType<Gap>().Sum(gap => gap.Length) > 333);
        Assert.Equal((int)((recording.DurationSeconds + 0.999) / 2), recording.Items.OfType<Marker>().Count());
    }

    [Fact]
    public void A_scheduled_recording_outlasts_a_restart_and_starts_and_stops_by_itself()
    {
        var start = DateTimeOffset.UtcNow.AddSeconds(4);
        using (var before = new RunningStation(folder.Path, Synthetic))
        {
            before.Station.Control.Record(new(StartsAt: start, Hours: 0.5 / 3600));
        }

        using var gateway = new RunningStation(folder.Path, Synthetic);
        Wait.Until(() => !gateway.Station.Store.Runs.IsEmpty, "the start");
        gateway.WaitUntilIdle();

        var recording = Assert.Single(gateway.Recordings());
        Assert.Equal(0.5, recording.DurationSeconds, tolerance: 0.01);
        Assert.True(new DateTimeOffset(recording.Header.Start!.Local, recording.Header.Start.UtcOffset!.Value) > start.AddSeconds(-0.1));
    }

    [Fact]
    public void A_requested_recording_goes_on_after_a_restart_with_its_workspace_though_that_was_changed()
    {
        using (var before = new RunningStation(folder.Path, Synthetic))
        {
            before.Use(new("ward") { Channels = [new(1, "Oz")] });
            before.Station.Control.Record(new());
            before.WaitForSecond(0.2);
        }

        File.WriteAllText(folder["workspaces/ward.json"], """{"name": "ward"}""");
        using var gateway = new RunningStation(folder.Path, Synthetic);
        Wait.Until(() => gateway.Station.Control.State.Phase == RecorderPhase.Recording, "the recording");

        Assert.Contains("cannot change", Assert.Throws<UserException>(() => gateway.Station.Control.Choose("plain")).Message);
        Assert.Contains("already", Assert.Throws<UserException>(() => gateway.Station.Control.Record(new())).Message);
        gateway.Station.Control.Stop();
        gateway.WaitUntilIdle();
        var recording = Assert.Single(gateway.Recordings());
        Assert.Equal("Oz", recording.Header.Streams[0].Channels[0].Name);
        Assert.Contains(recording.Items, item => item is Gap { Cause: GapCause.Restart });
    }

    [Fact]
    public void Impedances_measured_before_the_start_go_into_the_recording_and_a_last_check_precedes_its_end()
    {
        using var gateway = new RunningStation(folder.Path, Cyton, settings => settings with { Rig = new() { Impedance = new(AtStart: true, AtEnd: true) } });
        var control = gateway.Station.Control;

        control.Impedance();
        Assert.Equal((RecorderPhase.Viewing, RigMode.Impedance), (control.State.Phase, control.State.Mode));
        Wait.Until(() => gateway.Station.Acquirer.Current?.LastImpedance is not null, "impedances");
        control.Record(new());
        gateway.WaitForSecond(1);
        control.Stop();
        gateway.WaitUntilIdle();

        var checks = Assert.Single(gateway.Recordings()).Items.OfType<ImpedanceCheck>().ToList();
        Assert.Equal([false, true], checks.Select(check => check.OnsetSeconds > 0));
        Assert.All(checks.SelectMany(check => check.Electrodes), electrode => Assert.InRange(electrode.Kiloohms!.Value, 57, 63));
    }

    [Fact]
    public async Task The_page_and_the_command_line_drive_the_same_state_machine()
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var gateway = new RunningStation(folder.Path, "emulated-ads1299", settings => settings with { Plan = new(["pieeg"], null, null) });
        Assert.Contains("battery", (await ControlSocket.AskAsync(folder.Path, ["record"], cancellation)).Text);
        gateway.Use(new("demo") { Sources = [Synthetic] });

        (await gateway.Http.PostAsJsonAsync("recordings", new { participant = "P07", run = 2 }, cancellation)).EnsureSuccessStatusCode();
        Assert.True((await ControlSocket.AskAsync(folder.Path, ["pause"], cancellation)).Ok);

        Assert.Contains("\"phase\":\"paused\"", await gateway.Http.GetStringAsync("status", cancellation));
        Assert.Equal(HttpStatusCode.BadRequest, (await gateway.Http.PostAsJsonAsync("recordings", new { run = "two" }, cancellation)).StatusCode);
        (await gateway.Http.PostAsJsonAsync("commands", new { verb = "stop" }, cancellation)).EnsureSuccessStatusCode();
        gateway.WaitUntilIdle();
        Assert.Equal("2", Assert.Single(gateway.Recordings()).Header.Properties!["run"]);
    }

    [Theory]
    [InlineData("2026-03-28T10:00:00Z", 20)]
    [InlineData("2026-03-28T05:00:00Z", 2)]
    [InlineData("2026-10-24T06:00:00Z", 25)]
    public void A_daily_split_keeps_to_the_wall_clock_when_that_changes(string start, double hours) => Assert.Equal(
        hours * 3600,
        new RecordingRequest(SplitAt: new(8, 0)).SecondsToSplit(DateTimeOffset.Parse(start, null).UtcDateTime, TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin")));

    public void Dispose() => folder.Dispose();

    private int Word(long number, int row)
    {
        var block = new SampleBlock(0, amplifier.Layout).Reset(number, 1);
        amplifier.Fill(block);
        return block.Words[row];
    }
}
